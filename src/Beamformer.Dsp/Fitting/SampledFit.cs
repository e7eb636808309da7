using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The fit for any array, from its response at the nodes of a quadrature. Both polarisations count, so cross-polar power is error too.
/// </summary>
internal sealed class SampledFit : FieldFit
{
    private const long MaxSamples = 20_000_000;

    private readonly AntennaArray _array;
    private readonly (double Hz, Complex Phase)[] _frequencies;
    private readonly (Direction Direction, double Weight)[] _nodes;
    private readonly int _degree;
    private readonly int _components;
    private readonly int[] _live;

    // For each live element, its weighted response at every frequency, node and component. Floats are far finer than the regularisation.
    private readonly (float[] Real, float[] Imaginary)[] _responses;
    private readonly double _responseUnit;
    private readonly ComplexCholesky _factor;

    public SampledFit(
        AntennaArray array,
        (double Hz, Complex Phase)[] frequencies,
        double regularisation,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
    {
        (_array, _frequencies, _live, _components) = (array, frequencies, [.. array.LiveElements], array.IsPolarised ? 2 : 1);
        _degree = SphereQuadrature.DegreeOfField(array.ExtentBetaA(frequencies[^1].Hz));
        RequireSize(_live.Length <= Limits.MaxFitElements, $"fits are limited to {Limits.MaxFitElements} elements");
        RequireSize(
            2L * (_degree + 2) * (_degree + 1) * frequencies.Length * _components * _live.Length <= MaxSamples,
            "the array is too many wavelengths across for one"
        );
        _nodes = SphereQuadrature.For(_degree);
        _responses = [.. _live.Cancellable(cancellation).Select(_ => NewVector())];

        // Imported fields come in any unit.
        var first = new ArrayResponse(array, frequencies[0].Hz, Polarization.Theta);
        _responseUnit = _nodes
            .Where((_, index) => index % 37 == 0)
            .Cancellable(cancellation)
            .Select(node => first.Uncoupled(node.Direction))
            .Max(at => at.Co.Concat(at.Cross).Max(Complex.Abs));
        Require.That(_responseUnit > 0, "element", "the elements radiate nothing; check the patterns.");
        SampleResponses(fraction => reportFraction(0.4 * fraction), cancellation);

        var gram = new Complex[_live.Length][];
        for (var row = 0; row < _live.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            gram[row] = new Complex[row + 1];
            for (var column = 0; column <= row; column++)
            {
                gram[row][column] = Inner(_responses[row], _responses[column]);
            }

            reportFraction(0.4 + (0.5 * row * row / _live.Length / _live.Length));
        }

        GramRows = array.Learnt is null ? [] : [.. _live.Select((_, row) => RowOf(gram, row))];
        var loading = regularisation * gram.Average(row => row[^1].Real);
        foreach (var row in gram)
        {
            row[^1] = row[^1].Real + loading;
        }

        _factor = new ComplexCholesky(gram, fraction => reportFraction(0.9 + (0.1 * fraction)), cancellation);
    }

    public override IReadOnlyList<GramRow> GramRows { get; }

    public override long SizeBytes =>
        (8L * _live.Length * _responses[0].Real.Length) + (8L * GramRows.Count * _array.Count) + _factor.SizeBytes;

    public override Complex[] Weights(WantedPattern wanted, Polarization polarization, CancellationToken cancellation)
    {
        var values = _nodes
            .Cancellable(cancellation)
            .Select(node => _components == 1 ? (wanted.At(node.Direction, _degree), 0) : WantedVector(wanted, polarization, node.Direction))
            .ToArray();
        var unit = values.Max(value => value.Item1.Magnitude + value.Item2.Magnitude);
        var weights = new Complex[_array.Count];
        if (unit == 0)
        {
            return weights;
        }

        var target = NewVector();
        var centreM = _array.Layout.PhaseCentreM;
        for (var frequency = 0; frequency < _frequencies.Length; frequency++)
        {
            var radPerM = Math.Tau * _frequencies[frequency].Hz / Units.SpeedOfLightMPerS;
            for (var node = 0; node < _nodes.Length; node++)
            {
                var fromCentre = Complex.FromPolarCoordinates(1, radPerM * centreM.Dot(_nodes[node].Direction.Unit));
                var phase = _frequencies[frequency].Phase * fromCentre;
                Store(target, frequency, node, phase * values[node].Item1 / unit, phase * values[node].Item2 / unit);
            }
        }

        var solved = _factor.Solve([.. _responses.Cancellable(cancellation).Select(response => Inner(response, target))]);
        foreach (var (row, element) in _live.Index())
        {
            weights[element] = _array.Count * unit / _responseUnit * solved[row];
        }

        return weights;
    }

    private static Complex Inner((float[] Real, float[] Imaginary) a, (float[] Real, float[] Imaginary) b) =>
        new(
            TensorPrimitives.Dot(a.Real, b.Real) + TensorPrimitives.Dot(a.Imaginary, b.Imaginary),
            TensorPrimitives.Dot(a.Real, b.Imaginary) - TensorPrimitives.Dot(a.Imaginary, b.Real)
        );

    private (Complex, Complex) WantedVector(WantedPattern wanted, Polarization polarization, Direction direction)
    {
        // Each pencil keeps its own polarisation in its sidelobes, so that one beam does not change another's phase as it moves.
        FieldVector field = default;
        var rest = wanted.At(direction, _degree);
        foreach (var (axis, value) in wanted.PencilsAt(direction, _degree))
        {
            field += value * new CoPolarReference(polarization, [axis]).At(direction);
            rest -= value;
        }

        field += rest * new CoPolarReference(polarization, wanted.Aims).At(direction);
        var (thetaAxis, phiAxis) = direction.Tangents;
        return (field.Along(thetaAxis), field.Along(phiAxis));
    }

    private GramRow RowOf(Complex[][] lower, int row)
    {
        var whole = new GramRow(_live[row], new float[_array.Count], new float[_array.Count]);
        foreach (var (column, element) in _live.Index())
        {
            var overlap = column <= row ? lower[row][column] : Complex.Conjugate(lower[column][row]);
            whole.Real[element] = (float)overlap.Real;
            whole.Imaginary![element] = (float)overlap.Imaginary;
        }

        return whole;
    }

    private (float[] Real, float[] Imaginary) NewVector() =>
        (new float[_frequencies.Length * _nodes.Length * _components], new float[_frequencies.Length * _nodes.Length * _components]);

    private void SampleResponses(Action<double> reportFraction, CancellationToken cancellation)
    {
        for (var frequency = 0; frequency < _frequencies.Length; frequency++)
        {
            var response = new ArrayResponse(_array, _frequencies[frequency].Hz, Polarization.Theta);
            for (var node = 0; node < _nodes.Length; node++)
            {
                cancellation.ThrowIfCancellationRequested();
                var (theta, phi) = response.At(_nodes[node].Direction);
                for (var row = 0; row < _live.Length; row++)
                {
                    Store(
                        _responses[row],
                        frequency,
                        node,
                        theta[_live[row]] / _responseUnit,
                        phi.Length == 0 ? 0 : phi[_live[row]] / _responseUnit
                    );
                }

                reportFraction((frequency + ((double)node / _nodes.Length)) / _frequencies.Length);
            }
        }
    }

    private void Store((float[] Real, float[] Imaginary) vector, int frequency, int node, Complex theta, Complex phi)
    {
        for (var component = 0; component < _components; component++)
        {
            var value = Math.Sqrt(_nodes[node].Weight) * (component == 0 ? theta : phi);
            var index = (((frequency * _nodes.Length) + node) * _components) + component;
            (vector.Real[index], vector.Imaginary[index]) = ((float)value.Real, (float)value.Imaginary);
        }
    }
}
