using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

internal static class LaneTrig
{
    // Adding and then subtracting this rounds a double to a whole number.
    private const double RoundingBias = 6755399441055744;

    // 2π in two parts, the first so short that its multiples are exact.
    private const double TauHigh = 6.283185303211212;
    private const double TauLow = 3.968374318722162e-09;

    private const double TanEighthPi = 0.41421356237309503;

    // Taylor's series, from the highest term down: of the cosine, and of the sine and the arctangent over their arguments.
    private static ReadOnlySpan<double> CosSeries =>
        [
            1 / 2_432_902_008_176_640_000.0,
            -1 / 6_402_373_705_728_000.0,
            1 / 20_922_789_888_000.0,
            -1 / 87_178_291_200.0,
            1 / 479_001_600.0,
            -1 / 3_628_800.0,
            1 / 40_320.0,
            -1 / 720.0,
            1 / 24.0,
            -1 / 2.0,
            1,
        ];

    private static ReadOnlySpan<double> SinSeries =>
        [
            1 / 51_090_942_171_709_440_000.0,
            -1 / 121_645_100_408_832_000.0,
            1 / 355_687_428_096_000.0,
            -1 / 1_307_674_368_000.0,
            1 / 6_227_020_800.0,
            -1 / 39_916_800.0,
            1 / 362_880.0,
            -1 / 5_040.0,
            1 / 120.0,
            -1 / 6.0,
            1,
        ];

    private static ReadOnlySpan<double> AtanSeries =>
        [-1 / 23.0, 1 / 21.0, -1 / 19.0, 1 / 17.0, -1 / 15.0, 1 / 13.0, -1 / 11.0, 1 / 9.0, -1 / 7.0, 1 / 5.0, -1 / 3.0, 1];

    /// <summary>Replaces angles of up to 1e6 radians by their cosines, and writes their sines, both within 2e-15.</summary>
    public static void CosSin(Span<double> angles, Span<double> sines)
    {
        sines = sines[..angles.Length];
        var done = Lanes.WidestBits switch
        {
            512 => CosSin<Lanes512<double>>(angles, sines),
            256 => CosSin<Lanes256<double>>(angles, sines),
            _ => CosSin<Lanes128<double>>(angles, sines),
        };
        for (; done < angles.Length; done++)
        {
            (sines[done], angles[done]) = Math.SinCos(angles[done]);
        }
    }

    /// <summary>e^{j·angle}, as exact as <see cref="CosSin(Span{double}, Span{double})"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> Phasor<TLanes>(TLanes angle)
        where TLanes : struct, ILanes<TLanes, double>
    {
        // Half of the reduced angle is within ±π/2, where the series converge quickly, and doubling it needs no cases.
        var turns = TLanes.MulAdd(angle, TLanes.All(1 / Math.Tau), TLanes.All(RoundingBias)) - TLanes.All(RoundingBias);
        var half = TLanes.All(0.5) * TLanes.MulAdd(turns, TLanes.All(-TauLow), TLanes.MulAdd(turns, TLanes.All(-TauHigh), angle));
        TLanes square = half * half,
            cos = default,
            sin = default;
        for (var term = 0; term < CosSeries.Length; term++)
        {
            cos = TLanes.MulAdd(cos, square, TLanes.All(CosSeries[term]));
            sin = TLanes.MulAdd(sin, square, TLanes.All(SinSeries[term]));
        }

        sin *= half;
        return new ComplexLanes<TLanes>((cos - sin) * (cos + sin), (sin + sin) * cos);
    }

    /// <summary>The angle of (x, y), from −π to π, within 2e-11 rad. It is 0 at the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Atan2<TLanes>(TLanes y, TLanes x)
        where TLanes : struct, ILanes<TLanes, double>
    {
        TLanes ySign = y & TLanes.All(-0.0),
            absY = y ^ ySign,
            absX = x ^ (x & TLanes.All(-0.0)),
            small = TLanes.Min(absX, absY),
            large = TLanes.Max(TLanes.Max(absX, absY), TLanes.All(1e-300));

        // Beyond π/8 the angle is measured from the diagonal, so that the series converges quickly.
        var edge = large * TLanes.All(TanEighthPi);
        var ratio = TLanes.IfLess(edge, small, small - large, small) / TLanes.IfLess(edge, small, small + large, large);
        TLanes square = ratio * ratio,
            sum = default;
        foreach (var term in AtanSeries)
        {
            sum = TLanes.MulAdd(sum, square, TLanes.All(term));
        }

        var angle = TLanes.MulAdd(sum, ratio, TLanes.IfLess(edge, small, TLanes.All(Math.PI / 4), default));
        angle = TLanes.IfLess(absX, absY, TLanes.All(Math.PI / 2) - angle, angle);
        return TLanes.IfLess(x, default, TLanes.All(Math.PI) - angle, angle) ^ ySign;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CosSin<TLanes>(Span<double> angles, Span<double> sines)
        where TLanes : struct, ILanes<TLanes, double>
    {
        var start = 0;
        for (; start + TLanes.Count <= angles.Length; start += TLanes.Count)
        {
            var phasor = Phasor(TLanes.Load(angles, start));
            phasor.Real.Store(angles, start);
            phasor.Imaginary.Store(sines, start);
        }

        return start;
    }
}
