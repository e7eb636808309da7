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
    // Elements × samples. It bounds the time.
    private const long MaxValues = 64_000_000;

    // Of the time that making a fit takes.
    private const double SamplingShare = 0.8;

    private readonly ResponseSamples _samples;

    // Summed in the same pass as the Gram matrix, and given up to the first operator.
    private Overlaps? _first;

    public SampledFit(
        AntennaArray array,
        (double Hz, Complex Phase)[] frequencies,
        double regularisation,
        HarmonicBasis? firstBasis,
        int vectorBits,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
        : base(array, [.. array.LiveElements], vectorBits)
    {
        RequireSize(Free.Length <= Limits.MaxFitElements, $"fits are limited to {Limits.MaxFitElements} elements");
        _samples = new ResponseSamples(array, frequencies, vectorBits);
        RequireSize(_samples.Count * array.Count <= MaxValues, "the array is too many wavelengths across for one");
        _first = firstBasis is { } basis ? NewOverlaps(basis) : null;

        var products = new ComplexMatrix(array.Count, array.Count, vectorBits);
        foreach (var block in _samples.Blocks(fraction => reportFraction(SamplingShare * fraction), cancellation))
        {
            foreach (var responses in block.Responses)
            {
                products.AddProductWithAdjoint(responses, responses, lowerOnly: true, cancellation);
            }

            if (_first is not null)
            {
                Add(_first, block, cancellation);
            }
        }

        Complex Overlap(int row, int column) => column <= row ? Complex.Conjugate(products[row, column]) : products[column, row];
        UnusedOverlaps = Sides([.. array.Unused], (unused, element) => Overlap(element, unused), cancellation);
        Factor = Factorise(Overlap, regularisation, fraction => reportFraction(double.Lerp(SamplingShare, 1, fraction)), cancellation);
    }

    private protected override FactoredGram Factor { get; }

    private protected override ComplexMatrix UnusedOverlaps { get; }

    private double WeightUnit => Array.Count / _samples.Unit;

    public override FitOperator OperatorFor(HarmonicBasis basis, Action<double> reportFraction, CancellationToken cancellation)
    {
        var overlaps = Interlocked.Exchange(ref _first, null);
        if (overlaps?.Basis != basis)
        {
            overlaps = NewOverlaps(basis);
            foreach (var block in _samples.Blocks(reportFraction, cancellation))
            {
                Add(overlaps, block, cancellation);
            }
        }

        return Solved(overlaps.Sums.WithColumns(Free), WeightUnit, cancellation);
    }

    public override Complex[] Weights(WantedPattern wanted, Polarization polarization, CancellationToken cancellation)
    {
        var unit = Math.Max(wanted.DegreeBounds.Sum(), 1e-300);
        var overlaps = new ComplexMatrix(1, Array.Count, VectorBits);
        var pattern = new ComplexMatrix(1, ResponseSamples.BlockNodes, VectorBits);
        foreach (var block in _samples.Blocks(_ => { }, cancellation))
        {
            Complex[][] values =
            [
                .. block.Directions.Cancellable(cancellation).Select(direction => WantedAt(wanted, polarization, direction)),
            ];
            foreach (var (component, responses) in block.Responses.Index())
            {
                pattern.SetRow(0, [.. values.Zip(block.Factors, (value, factor) => factor * value[component])], 1 / unit);
                overlaps.AddProductWithAdjoint(pattern, responses, lowerOnly: false, cancellation);
            }
        }

        return WeightsOf(element => overlaps[0, element], unit * WeightUnit, cancellation);
    }

    private static Complex Along(in FieldVector field, int component, Direction direction) =>
        field.Along(ArrayResponse.Basis(ResponseSamples.Hands[component], direction).Co);

    private Overlaps NewOverlaps(HarmonicBasis basis) =>
        new(
            basis,
            new ComplexMatrix(basis.Terms, ResponseSamples.BlockNodes, VectorBits),
            new ComplexMatrix(basis.Terms, Array.Count, VectorBits)
        );

    private void Add(Overlaps overlaps, SampleBlock block, CancellationToken cancellation)
    {
        // The quadrature would fold a higher degree onto a lower one.
        var basis = overlaps.Basis;
        var terms = Math.Min(basis.Terms, WignerColumn.TermsUpTo(_samples.Degree));
        foreach (var (component, responses) in block.Responses.Index())
        {
            if (basis.Spin != 0 && ResponseSamples.Hands[component] != basis.Polarization)
            {
                continue;
            }

            foreach (var (node, values) in basis.ValuesAt(block.Directions).Index().Cancellable(cancellation))
            {
                var direction = block.Directions[node];
                var share = Array.IsPolarised ? Along(ArrayResponse.Basis(basis.Polarization, direction).Co, component, direction) : 1;
                overlaps.Patterns.SetColumn(node, values.AsSpan(0, terms), share * block.Factors[node]);
            }

            overlaps.Sums.AddProductWithAdjoint(overlaps.Patterns, responses, lowerOnly: false, cancellation);
        }
    }

    /// <summary>Each pencil keeps its own polarisation in its sidelobes, so that one beam does not change another's phase as it moves.</summary>
    private Complex[] WantedAt(WantedPattern wanted, Polarization polarization, Direction direction)
    {
        var rest = wanted.At(direction, _samples.Degree);
        if (!Array.IsPolarised)
        {
            return [rest];
        }

        FieldVector field = default;
        foreach (var (axis, value) in wanted.PencilsAt(direction, _samples.Degree))
        {
            field += value * new CoPolarReference(polarization, [axis]).At(direction);
            rest -= value;
        }

        field += rest * ArrayResponse.Basis(polarization, direction).Co;
        return [Along(field, 0, direction), Along(field, 1, direction)];
    }

    private FactoredGram Factorise(
        Func<int, int, Complex> overlap,
        double regularisation,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
    {
        var loading = regularisation * Free.Average(element => overlap(element, element).Real);
        Require.That(loading > 0, "element", "the elements radiate nothing; check the patterns.");
        var lower = new Complex[Free.Length][];
        foreach (var (row, element) in Free.Index().Cancellable(cancellation))
        {
            lower[row] = System.Array.ConvertAll(Free[..(row + 1)], other => overlap(element, other));
            lower[row][row] = lower[row][row].Real + loading;
        }

        ComplexCholesky.Factorise(lower, reportFraction, cancellation);
        return new FactoredGram(lower.Length, (row, column) => lower[row][column], cancellation);
    }

    /// <param name="Basis">The patterns.</param>
    /// <param name="Patterns">Room for their values at a block's nodes.</param>
    /// <param name="Sums">A row for each, of its overlap so far with each element's field.</param>
    private sealed record Overlaps(HarmonicBasis Basis, ComplexMatrix Patterns, ComplexMatrix Sums);
}
