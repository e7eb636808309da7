using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

internal static class LaneTrig
{
    private const int Terms = 11;

    // Adding and then subtracting this rounds a double to a whole number.
    private const double RoundingBias = 6755399441055744;

    // 2π in two parts, the first so short that its multiples are exact.
    private const double TauHigh = 6.283185303211212;
    private const double TauLow = 3.968374318722162e-09;

    // Taylor's series of the cosine, and of the sine over its argument, from the highest term down.
    private static readonly (double Cos, double Sin)[] Series =
    [
        .. Enumerable
            .Range(0, Terms)
            .Reverse()
            .Select(k =>
                (
                    Math.Pow(-1, k) / MathNet.Numerics.SpecialFunctions.Factorial(2 * k),
                    Math.Pow(-1, k) / MathNet.Numerics.SpecialFunctions.Factorial((2 * k) + 1)
                )
            ),
    ];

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CosSin<TLanes>(Span<double> angles, Span<double> sines)
        where TLanes : struct, ILanes<TLanes, double>
    {
        var (start, series) = (0, Series);
        for (; start + TLanes.Count <= angles.Length; start += TLanes.Count)
        {
            // Half of the reduced angle is within ±π/2, where the series converge quickly, and doubling it needs no cases.
            var angle = TLanes.Load(angles, start);
            var turns = TLanes.MulAdd(angle, TLanes.All(1 / Math.Tau), TLanes.All(RoundingBias)) - TLanes.All(RoundingBias);
            var half = TLanes.All(0.5) * TLanes.MulAdd(turns, TLanes.All(-TauLow), TLanes.MulAdd(turns, TLanes.All(-TauHigh), angle));
            TLanes square = half * half,
                cos = default,
                sin = default;
            foreach (var term in series)
            {
                cos = TLanes.MulAdd(cos, square, TLanes.All(term.Cos));
                sin = TLanes.MulAdd(sin, square, TLanes.All(term.Sin));
            }

            sin *= half;
            ((cos - sin) * (cos + sin)).Store(angles, start);
            ((sin + sin) * cos).Store(sines, start);
        }

        return start;
    }
}
