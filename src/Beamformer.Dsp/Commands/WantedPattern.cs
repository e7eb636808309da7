using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The sum of a command's beams, turned into the array's frame. It does not depend on the frequency.</summary>
internal sealed class WantedPattern
{
    // A panel's or a ring's elements may all lie in a null of a pattern that it can still radiate.
    private static readonly Direction[] Scattered = [.. Enumerable.Range(1, 16).Select(n => Direction.FromAngles(10.7 * n, 137.5 * n))];

    private readonly List<(Direction Axis, Complex Amplitude, double[] Coefficients)> _pencils = [];
    private readonly List<(Rotation ToBeamFrame, Complex Amplitude, int L, int M)> _modes = [];
    private readonly List<(Direction Axis, Complex Amplitude)> _maxGainBeams = [];
    private readonly List<Direction> _aims = [];
    private readonly HarmonicSeries? _series;

    /// <summary>Takes valid beams, with their orders and modes resolved.</summary>
    public WantedPattern(IReadOnlyList<Beam> beams, Mounting mounting, CancellationToken cancellation)
    {
        DegreeBounds = new double[beams.Cancellable(cancellation).Max(MaxDegreeOf) + 1];
        foreach (var beam in beams)
        {
            cancellation.ThrowIfCancellationRequested();
            var rotation = RotationOf(beam, mounting);
            var amplitude = Units.Phasor(beam.GainDb ?? 0, beam.PhaseDeg ?? 0);
            switch (beam.Kind)
            {
                case BeamKind.Pencil:
                    AddPencil(beam, rotation.Axis, amplitude);
                    break;
                case BeamKind.PhaseMode:
                    _modes.Add((rotation.Inverse, amplitude, MaxDegreeOf(beam), beam.M ?? 0));
                    DegreeBounds[MaxDegreeOf(beam)] += amplitude.Magnitude * LargestHarmonic(MaxDegreeOf(beam));
                    break;
                case BeamKind.Coefficients or BeamKind.Difference or BeamKind.Shaped:
                    _series ??= new HarmonicSeries(
                        beams.Cancellable(cancellation).Where(other => other.Modes is not null).Max(MaxDegreeOf)
                    );
                    AddCoefficients(beam, rotation, amplitude, _series, cancellation);
                    break;
                default:
                    _maxGainBeams.Add((rotation.Axis, amplitude));
                    _aims.Add(rotation.Axis);
                    break;
            }
        }
    }

    /// <summary>For each degree, a bound on |T_l| that ignores any cancelling between beams. It is 0 for a degree not in use.</summary>
    public double[] DegreeBounds { get; }

    public int MaxDegree => DegreeBounds.Length - 1;

    /// <summary>The beams that have no wanted pattern, and come from the array's response instead.</summary>
    public IReadOnlyList<(Direction Axis, Complex Amplitude)> MaxGainBeams => _maxGainBeams;

    /// <summary>Where the pencil and maxGain beams point.</summary>
    public IReadOnlyList<Direction> Aims => _aims;

    public static int MaxDegreeOf(Beam beam) => beam.Order ?? beam.L ?? beam.Modes?.Max(term => term.L) ?? 0;

    public static Rotation RotationOf(Beam beam, Mounting mounting) => Aim.Of(beam).ToRotation(mounting, beam.RollDeg ?? 0);

    /// <summary>
    /// Weights with no fit: <see cref="Towards"/> some elements' positions, times the share of the surface that each stands for.
    /// </summary>
    public Complex[] Sample(AntennaArray array, IEnumerable<int> elements, ReadOnlySpan<Complex> gains, CancellationToken cancellation)
    {
        int[] sampled = [.. elements];
        var values = Towards(sampled.Select(element => array.Layout.Bearings[element]), gains, cancellation);
        return array.Layout.AreaShares is { } shares ? [.. values.Zip(sampled, (value, element) => shares[element] * value)] : values;
    }

    /// <summary>Σ gains_l·T_l in some directions. Degrees past the last gain are left out.</summary>
    public Complex[] Towards(IEnumerable<Direction> directions, ReadOnlySpan<Complex> gains, CancellationToken cancellation)
    {
        var (byDegree, values) = (new Complex[MaxDegree + 1], new List<Complex>());
        foreach (var direction in directions)
        {
            cancellation.ThrowIfCancellationRequested();
            ByDegree(direction, byDegree);
            var sum = Complex.Zero;
            for (var l = 0; l < Math.Min(byDegree.Length, gains.Length); l++)
            {
                sum += byDegree[l] * gains[l];
            }

            values.Add(sum);
        }

        return [.. values];
    }

    /// <summary>T(u), up to a degree.</summary>
    public Complex At(Direction direction, int maxDegree)
    {
        var byDegree = new Complex[MaxDegree + 1];
        ByDegree(direction, byDegree);
        return byDegree.Take(maxDegree + 1).Aggregate(Complex.Add);
    }

    /// <summary>Each pencil's part of <see cref="At"/>.</summary>
    public IEnumerable<(Direction Axis, Complex Value)> PencilsAt(Direction direction, int maxDegree)
    {
        foreach (var (axis, amplitude, coefficients) in _pencils)
        {
            var legendre = new double[Math.Min(coefficients.Length, maxDegree + 1)];
            Legendre.Polynomials(axis.Unit.Dot(direction.Unit), legendre);
            yield return (axis, amplitude * TensorPrimitives.Dot<double>(legendre, coefficients.AsSpan(0, legendre.Length)));
        }
    }

    /// <summary>Whether T is all there is, and is nothing but the rounding noise of beams that cancel.</summary>
    public bool Cancels(AntennaArray array, CancellationToken cancellation) =>
        _maxGainBeams.Count == 0
        && array
            .Layout.Bearings.Concat(_aims)
            .Concat(array.Layout.IsRadial ? [] : Scattered)
            .Cancellable(cancellation)
            .All(direction => At(direction, MaxDegree).Magnitude <= 1e-11 * DegreeBounds.Sum());

    /// <summary>Writes T_l(u) to <c>byDegree[l]</c>.</summary>
    private void ByDegree(Direction direction, Span<Complex> byDegree)
    {
        byDegree.Clear();
        Span<double> legendre = stackalloc double[byDegree.Length];
        foreach (var (axis, amplitude, coefficients) in _pencils)
        {
            Legendre.Polynomials(axis.Unit.Dot(direction.Unit), legendre[..coefficients.Length]);
            for (var l = 0; l < coefficients.Length; l++)
            {
                byDegree[l] += coefficients[l] * legendre[l] * amplitude;
            }
        }

        foreach (var (toBeamFrame, amplitude, l, m) in _modes)
        {
            byDegree[l] += amplitude * SphericalHarmonics.Y(l, m, toBeamFrame.Apply(direction));
        }

        _series?.AddByDegree(direction, byDegree);
    }

    private static double LargestHarmonic(int l) => Math.Sqrt(((2 * l) + 1) / (4 * Math.PI));

    private void AddPencil(Beam beam, Direction axis, Complex amplitude)
    {
        var coefficients = new double[MaxDegreeOf(beam) + 1];
        PencilTaper.Of(beam).Fill(coefficients);
        _pencils.Add((axis, amplitude, coefficients));
        _aims.Add(axis);
        for (var l = 0; l < coefficients.Length; l++)
        {
            DegreeBounds[l] += amplitude.Magnitude * Math.Abs(coefficients[l]);
        }
    }

    private void AddCoefficients(Beam beam, Rotation rotation, Complex amplitude, HarmonicSeries sum, CancellationToken cancellation)
    {
        var series = new HarmonicSeries(MaxDegreeOf(beam));
        foreach (var term in beam.Modes ?? [])
        {
            series[term.L, term.M] = amplitude * new Complex(term.Re, term.Im);
            DegreeBounds[term.L] += series[term.L, term.M].Magnitude * LargestHarmonic(term.L);
        }

        var turned = series.RotatedCancellably(rotation, cancellation);
        for (var l = 0; l <= turned.MaxDegree; l++)
        {
            for (var m = -l; m <= l; m++)
            {
                sum[l, m] += turned[l, m];
            }
        }
    }
}
