using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Harmonics;

/// <summary>
/// One column of Wigner's D matrices, D^l_{m,s} = e^{−jmφ}·d^l_{m,s}(θ), for every degree at once. It turns the terms of one azimuthal
/// number s to any direction, by a recurrence in l. Immutable.
/// </summary>
internal sealed class WignerColumn
{
    public const int MaxDegree = 60;

    private static readonly BoundedCache<(int Spin, int Degree), WignerColumn> Made = new(maxBytes: 16 << 20, column =>
        3L * sizeof(double) * column._steps.Length
    );

    private readonly int _spin;
    private readonly int _degree;

    // For each m from −degree: d at its lowest l, without the powers of the half angles.
    private readonly double[] _seeds;

    // For each m and then each l: d^{l+1} = (Slope·cos θ − Offset)·d^l − Fall·d^{l−1}.
    private readonly (double Slope, double Offset, double Fall)[] _steps;

    private WignerColumn(int spin, int degree)
    {
        _spin = spin;
        _degree = degree;
        var orders = Enumerable.Range(-degree, (2 * degree) + 1);
        _seeds = [.. orders.Select(SeedOf)];
        _steps = [.. orders.SelectMany(m => Enumerable.Range(LowestOf(m), degree + 1 - LowestOf(m)).Select(l => StepOf(l, m)))];
    }

    /// <summary>How many terms a series of a degree has. Term (l, m) is at l·(l + 1) + m.</summary>
    public static int TermsUpTo(int degree) => (degree + 1) * (degree + 1);

    /// <summary>The spin is no larger than the degree.</summary>
    public static WignerColumn Of(int spin, int degree) =>
        Made.Get((spin, degree), () => new WignerColumn(spin, degree), CancellationToken.None);

    /// <summary>Adds scale·byDegree_l·D^l_{m,s} to each term, for the rotation with no roll that takes +z to the axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Direction axis, Complex scale, ReadOnlySpan<Complex> byDegree, Span<Complex> terms)
    {
        var (x, y, cosTheta) = axis.Unit;
        var sinTheta = axis.SinTheta;
        var turn = sinTheta == 0 ? Complex.One : new Complex(x / sinTheta, -y / sinTheta);

        // The smaller of the two comes from the sine, which keeps its digits near a pole.
        var larger = Math.Sqrt((1 + Math.Abs(cosTheta)) / 2);
        var smaller = sinTheta / (2 * larger);
        Span<double> sinPowers = stackalloc double[(2 * _degree) + 1];
        Span<double> cosPowers = stackalloc double[sinPowers.Length];
        FillPowers(cosTheta < 0 ? larger : smaller, sinPowers);
        FillPowers(cosTheta < 0 ? smaller : larger, cosPowers);

        var wave = scale;
        for (var m = 0; m < _degree; m++)
        {
            wave *= Complex.Conjugate(turn);
        }

        var steps = _steps.AsSpan();
        for (var m = -_degree; m <= _degree; m++, wave *= turn)
        {
            var previous = 0.0;
            var current = _seeds[m + _degree] * sinPowers[Math.Abs(m - _spin)] * cosPowers[Math.Abs(m + _spin)];
            var l = LowestOf(m);
            var own = steps[..(_degree + 1 - l)];
            steps = steps[own.Length..];
            foreach (var (slope, offset, fall) in own)
            {
                terms[(l * (l + 1)) + m] += (wave * byDegree[l]).Times(current);
                (previous, current) = (current, (((slope * cosTheta) - offset) * current) - (fall * previous));
                l++;
            }
        }
    }

    private static void FillPowers(double value, Span<double> powers)
    {
        var power = 1.0;
        foreach (ref var slot in powers)
        {
            slot = power;
            power *= value;
        }
    }

    private int LowestOf(int m) => Math.Max(Math.Abs(m), Math.Abs(_spin));

    private double SeedOf(int m)
    {
        var (sines, cosines) = (Math.Abs(m - _spin), Math.Abs(m + _spin));
        var binomial = Enumerable.Range(1, sines).Aggregate(1.0, (product, k) => product * (cosines + k) / k);
        return (m > _spin && int.IsOddInteger(sines) ? -1 : 1) * Math.Sqrt(binomial);
    }

    private (double Slope, double Offset, double Fall) StepOf(int l, int m)
    {
        if (l == 0)
        {
            return (1, 0, 0);
        }

        double Root(double degree) => Math.Sqrt(((degree * degree) - (m * m)) * ((degree * degree) - (_spin * _spin)));
        var divisor = l * Root(l + 1);
        return (((2.0 * l) + 1) * l * (l + 1) / divisor, ((2.0 * l) + 1) * m * _spin / divisor, (l + 1) * Root(l) / divisor);
    }
}
