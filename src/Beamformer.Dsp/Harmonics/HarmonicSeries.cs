using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Harmonics;

/// <summary>A function on the sphere, Σ f_lm·Y_l^m, held as its coefficients.</summary>
public sealed class HarmonicSeries
{
    private readonly Complex[] _coefficients;

    /// <summary>A series of zeros, up to a degree of at most 200.</summary>
    public HarmonicSeries(int maxDegree)
    {
        MaxDegree = Require.InRange(maxDegree, 0, Limits.MaxDegree, nameof(maxDegree));
        _coefficients = new Complex[(maxDegree + 1) * (maxDegree + 1)];
    }

    /// <summary>The highest degree that the series can hold.</summary>
    public int MaxDegree { get; }

    /// <summary>The coefficient f_lm.</summary>
    public Complex this[int l, int m]
    {
        get => _coefficients[IndexOf(l, m)];
        set => _coefficients[IndexOf(l, m)] = value;
    }

    /// <summary>The function's value in a direction.</summary>
    public Complex At(Direction direction)
    {
        var byDegree = new Complex[MaxDegree + 1];
        AddByDegree(direction, byDegree);
        return byDegree.Aggregate(Complex.Add);
    }

    /// <summary>The series of f(R⁻¹u): the same shape, turned by R. Uses Wigner's D matrices.</summary>
    public HarmonicSeries Rotated(Rotation rotation) => RotatedCancellably(rotation, CancellationToken.None);

    internal HarmonicSeries RotatedCancellably(Rotation rotation, CancellationToken cancellation)
    {
        var (thetaDeg, phiDeg, rollDeg) = rotation.ToAngles();
        var turned = new HarmonicSeries(MaxDegree);
        var wigner = new WignerD(thetaDeg, MaxDegree);
        var rolled = new Complex[(2 * MaxDegree) + 1];
        for (var l = 0; l <= MaxDegree; l++)
        {
            cancellation.ThrowIfCancellationRequested();
            wigner.AdvanceTo(l);
            for (var m = -l; m <= l; m++)
            {
                rolled[m + l] = this[l, m] * Units.Phasor(0, -m * rollDeg);
            }

            for (var row = -l; row <= l; row++)
            {
                var sum = Complex.Zero;
                for (var m = -l; m <= l; m++)
                {
                    sum += wigner[row, m] * rolled[m + l];
                }

                turned[l, row] = sum * Units.Phasor(0, -row * phiDeg);
            }
        }

        return turned;
    }

    /// <summary>Adds each degree's share of the value to <c>byDegree[l]</c>.</summary>
    internal void AddByDegree(Direction direction, Span<Complex> byDegree)
    {
        var legendre = Legendre.UpTo(MaxDegree);
        Span<double> column = stackalloc double[MaxDegree + 1];
        double sinTheta = direction.SinTheta,
            phiRad = direction.PhiRad;
        for (var m = 0; m <= MaxDegree; m++)
        {
            legendre.Column(m, direction.Unit.Z, sinTheta, column);
            var positive = Complex.FromPolarCoordinates(1, m * phiRad);
            var negative = m == 0 ? 0 : Complex.Conjugate(int.IsOddInteger(m) ? -positive : positive);
            for (var l = m; l <= MaxDegree; l++)
            {
                var centre = l * (l + 1);
                byDegree[l] += column[l] * ((_coefficients[centre + m] * positive) + (_coefficients[centre - m] * negative));
            }
        }
    }

    private int IndexOf(int l, int m) =>
        l >= 0 && l <= MaxDegree && m >= -l && m <= l
            ? (l * (l + 1)) + m
            : throw new ArgumentOutOfRangeException(nameof(l), $"The series has no mode l = {l}, m = {m}.");
}
