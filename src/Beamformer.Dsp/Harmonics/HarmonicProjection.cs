using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Harmonics;

/// <summary>The spherical Fourier transform, from samples.</summary>
internal static class HarmonicProjection
{
    // Samples whose z differ by less share their Legendre functions.
    private const double RingTolerance = 1e-13;

    /// <summary>Where mode (l, m) is, in a list that runs through m for each l in turn.</summary>
    public static int IndexOf(int l, int m) => (l * (l + 1)) + m;

    /// <summary>Σ value·conj(Y_l^m(direction)) for every mode. It is quickest when samples of equal θ follow each other.</summary>
    public static Complex[] Of(IEnumerable<(Direction Direction, Complex Value)> samples, int maxDegree, CancellationToken cancellation)
    {
        var coefficients = new Complex[(maxDegree + 1) * (maxDegree + 1)];
        var ringSums = new (Complex Positive, Complex Negative)[maxDegree + 1];
        Direction? ring = null;
        foreach (var (direction, value) in samples.Cancellable(cancellation))
        {
            if (ring is { } finished && Math.Abs(finished.Unit.Z - direction.Unit.Z) > RingTolerance)
            {
                AddRing(finished, ringSums, coefficients);
                Array.Clear(ringSums);
            }

            ring = direction;
            AddSample(direction.PhiRad, value, ringSums);
        }

        if (ring is { } last)
        {
            AddRing(last, ringSums, coefficients);
        }

        return coefficients;
    }

    private static void AddSample(double phiRad, Complex value, (Complex Positive, Complex Negative)[] ringSums)
    {
        var step = Complex.FromPolarCoordinates(1, phiRad);
        var turn = Complex.One;
        for (var m = 0; m < ringSums.Length; m++)
        {
            ringSums[m].Positive += value * Complex.Conjugate(turn);
            ringSums[m].Negative += value * turn;
            turn *= step;
        }
    }

    private static void AddRing(Direction ring, (Complex Positive, Complex Negative)[] ringSums, Complex[] coefficients)
    {
        var maxDegree = ringSums.Length - 1;
        var legendre = Legendre.UpTo(maxDegree);
        var column = new double[maxDegree + 1];
        for (var m = 0; m <= maxDegree; m++)
        {
            legendre.Column(m, ring.Unit.Z, ring.SinTheta, column);
            var positive = ringSums[m].Positive;
            var negative = m == 0 ? 0 : (int.IsOddInteger(m) ? -1 : 1) * ringSums[m].Negative;
            for (var l = m; l <= maxDegree; l++)
            {
                coefficients[IndexOf(l, m)] += column[l] * positive;
                coefficients[IndexOf(l, -m)] += column[l] * negative;
            }
        }
    }
}
