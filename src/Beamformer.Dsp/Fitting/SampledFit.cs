using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The fit for any array, from its response at the nodes of a quadrature. Both polarisations count, so cross-polar power is error too.
/// </summary>
internal sealed class SampledFit : FieldFit
{
    private const long MaxSamples = 32_000_000;

    // Patterns are sampled this many at a time, which bounds the memory.
    private const int PatternsAtOnce = 16 * Lanes.Block;

    // Of the time that making a fit takes.
    private const double SamplingShare = 0.3;
    private const double GramShare = 0.45;

    private static readonly Polarization[] Hands = [Polarization.Rhcp, Polarization.Lhcp];

    private readonly (double Hz, Complex Phase)[] _frequencies;
    private readonly (Direction Direction, double Weight)[] _nodes;
    private readonly int _degree;

    // For each hand, or just one for scalar fields: a row for each element, and a column for each frequency and node. They are weighted for
    // the quadrature. Floats are far finer than the regularisation.
    private readonly ComplexMatrix[] _responses;

    // Imported fields come in any unit.
    private readonly double _responseUnit;

    public SampledFit(
        AntennaArray array,
        (double Hz, Complex Phase)[] frequencies,
        double regularisation,
        int vectorBits,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
        : base(array, [.. array.LiveElements], vectorBits)
    {
        _frequencies = frequencies;
        _degree = SphereQuadrature.DegreeOfField(array.ExtentBetaA(frequencies[^1].Hz));
        var components = array.IsPolarised ? Hands.Length : 1;
        RequireSize(Free.Length <= Limits.MaxFitElements, $"fits are limited to {Limits.MaxFitElements} elements");
        RequireSize(
            2L * (_degree + 2) * (_degree + 1) * frequencies.Length * components * Free.Length <= MaxSamples,
            "the array is too many wavelengths across for one"
        );
        _nodes = SphereQuadrature.For(_degree);
        _responses = [.. Enumerable.Range(0, components).Select(_ => new ComplexMatrix(array.Count, SampleCount, vectorBits))];

        var first = new ArrayResponse(array, frequencies[0].Hz, Polarization.Theta);
        _responseUnit = _nodes
            .Where((_, index) => index % 37 == 0)
            .Cancellable(cancellation)
            .Select(node => first.Uncoupled(node.Direction))
            .Max(at => Math.Sqrt(at.Co.Concat(at.Cross).Max(Units.Power)));
        Require.That(_responseUnit > 0, "element", "the elements radiate nothing; check the patterns.");
        SampleResponses(fraction => reportFraction(SamplingShare * fraction), cancellation);

        var products = new ComplexMatrix(array.Count, array.Count, vectorBits);
        foreach (var (component, responses) in _responses.Index())
        {
            void Report(double fraction) => reportFraction(SamplingShare + (GramShare * (component + fraction) / components));
            products.AddProductWithAdjoint(responses, responses, lowerOnly: true, Report, cancellation);
        }

        Complex Overlap(int row, int column) => column <= row ? Complex.Conjugate(products[row, column]) : products[column, row];
        UnusedOverlaps = Sides([.. array.Unused], (unused, element) => Overlap(element, unused), cancellation);
        Factor = Factorise(
            Overlap,
            regularisation,
            fraction => reportFraction(double.Lerp(SamplingShare + GramShare, 1, fraction)),
            cancellation
        );
    }

    public override long SizeBytes => base.SizeBytes + _responses.Sum(responses => responses.SizeBytes);

    private protected override FactoredGram Factor { get; }

    private protected override ComplexMatrix UnusedOverlaps { get; }

    private int SampleCount => _frequencies.Length * _nodes.Length;

    private double WeightUnit => Array.Count / _responseUnit;

    public override FitOperator OperatorFor(HarmonicBasis basis, Action<double> reportFraction, CancellationToken cancellation)
    {
        // The array radiates no higher degree, and the quadrature would fold it onto a lower one.
        var terms = Math.Min(basis.Terms, WignerColumn.TermsUpTo(_degree));
        var sides = new ComplexMatrix(basis.Terms, Free.Length, VectorBits);
        var components = Enumerable
            .Range(0, _responses.Length)
            .Where(component => basis.Spin == 0 || Hands[component] == basis.Polarization);
        for (var first = 0; first < terms; first += PatternsAtOnce)
        {
            var count = Math.Min(PatternsAtOnce, terms - first);
            var overlaps = new ComplexMatrix(count, Array.Count, VectorBits);
            foreach (var component in components)
            {
                var patterns = new ComplexMatrix(count, SampleCount, VectorBits);
                foreach (var (node, values) in basis.ValuesAt(_nodes.Select(node => node.Direction)).Index().Cancellable(cancellation))
                {
                    var along = Array.IsPolarised
                        ? Along(ArrayResponse.Basis(basis.Polarization, _nodes[node].Direction).Co, component, node)
                        : 1;
                    SetWanted(patterns, node, values.AsSpan(first, count), along);
                }

                void Report(double fraction) => reportFraction((first + (fraction * count)) / terms);
                overlaps.AddProductWithAdjoint(patterns, _responses[component], lowerOnly: false, Report, cancellation);
            }

            foreach (var (column, element) in Free.Index())
            {
                for (var row = 0; row < count; row++)
                {
                    sides[first + row, column] = overlaps[row, element];
                }
            }
        }

        return Solved(sides, WeightUnit, cancellation);
    }

    public override Complex[] Weights(WantedPattern wanted, Polarization polarization, CancellationToken cancellation)
    {
        Complex[][] values =
        [
            .. Enumerable.Range(0, _nodes.Length).Cancellable(cancellation).Select(node => WantedAt(wanted, polarization, node)),
        ];
        var unit = values.Max(components => components.Sum(Complex.Abs));
        if (unit == 0)
        {
            return new Complex[Array.Count];
        }

        var overlaps = new ComplexMatrix(1, Array.Count, VectorBits);
        var pattern = new ComplexMatrix(1, SampleCount, VectorBits);
        foreach (var (component, responses) in _responses.Index())
        {
            for (var node = 0; node < _nodes.Length; node++)
            {
                SetWanted(pattern, node, [values[node][component] / unit], 1);
            }

            overlaps.AddProductWithAdjoint(pattern, responses, lowerOnly: false, _ => { }, cancellation);
        }

        return WeightsOf(element => overlaps[0, element], unit * WeightUnit, cancellation);
    }

    private Complex Along(in FieldVector field, int component, int node) =>
        field.Along(ArrayResponse.Basis(Hands[component], _nodes[node].Direction).Co);

    /// <summary>Each pencil keeps its own polarisation in its sidelobes, so that one beam does not change another's phase as it moves.</summary>
    private Complex[] WantedAt(WantedPattern wanted, Polarization polarization, int node)
    {
        var direction = _nodes[node].Direction;
        var rest = wanted.At(direction, _degree);
        if (!Array.IsPolarised)
        {
            return [rest];
        }

        FieldVector field = default;
        foreach (var (axis, value) in wanted.PencilsAt(direction, _degree))
        {
            field += value * new CoPolarReference(polarization, [axis]).At(direction);
            rest -= value;
        }

        field += rest * ArrayResponse.Basis(polarization, direction).Co;
        return [Along(field, 0, node), Along(field, 1, node)];
    }

    /// <summary>Stores some patterns' values at a node, for every frequency, as they come from the array's phase centre.</summary>
    private void SetWanted(ComplexMatrix patterns, int node, ReadOnlySpan<Complex> values, Complex scale)
    {
        var (direction, weight) = _nodes[node];
        var aheadM = Array.Layout.PhaseCentreM.Dot(direction.Unit);
        for (var frequency = 0; frequency < _frequencies.Length; frequency++)
        {
            var (hz, phase) = _frequencies[frequency];
            var fromCentre = Complex.FromPolarCoordinates(Math.Sqrt(weight), Math.Tau * hz / Units.SpeedOfLightMPerS * aheadM);
            patterns.SetColumn((frequency * _nodes.Length) + node, values, scale * phase * fromCentre);
        }
    }

    private void SampleResponses(Action<double> reportFraction, CancellationToken cancellation)
    {
        var buffer = new ResponseBuffer(Array);
        for (var frequency = 0; frequency < _frequencies.Length; frequency++)
        {
            var response = new ArrayResponse(Array, _frequencies[frequency].Hz, Hands[0]);
            foreach (var (node, (direction, weight)) in _nodes.Index().Cancellable(cancellation))
            {
                var sample = (frequency * _nodes.Length) + node;
                response.Fill(direction, buffer);
                for (var component = 0; component < _responses.Length; component++)
                {
                    _responses[component].SetColumn(sample, component == 0 ? buffer.Co : buffer.Cross, Math.Sqrt(weight) / _responseUnit);
                }

                reportFraction((double)sample / SampleCount);
            }
        }
    }

    private FactoredGram Factorise(
        Func<int, int, Complex> overlap,
        double regularisation,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
    {
        var loading = regularisation * Free.Average(element => overlap(element, element).Real);
        var lower = new Complex[Free.Length][];
        foreach (var (row, element) in Free.Index().Cancellable(cancellation))
        {
            lower[row] = System.Array.ConvertAll(Free[..(row + 1)], other => overlap(element, other));
            lower[row][row] = lower[row][row].Real + loading;
        }

        ComplexCholesky.Factorise(lower, reportFraction, cancellation);
        return new FactoredGram(lower.Length, (row, column) => lower[row][column], cancellation);
    }
}
