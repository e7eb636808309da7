using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The fit for model elements on a sphere, where the Gram matrix is real and known in closed form: G_ij = Σ (2l+1)·|b_l|²·P_l(r̂_i·r̂_j).
/// On a geodesic sphere too large to factorise, only the neighbours of the disabled elements are free, and it can only fill the holes.
/// </summary>
internal sealed class SphereFit : FieldFit
{
    private const int NeighboursPerDisabled = 60;
    private const int MaxDisabledInLargeArray = 3000;

    // Of the time that making a fit takes.
    private const double GramShare = 0.7;

    private readonly Complex[] _matchedGains;
    private readonly double[] _kernel;

    public SphereFit(
        AntennaArray array,
        (double Hz, Complex Phase)[] samples,
        double regularisation,
        int vectorBits,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
        : base(array, FreeElementsOf(array, samples.Length > 1, cancellation), vectorBits)
    {
        var degree = array.Element.LastRadiatingDegree(array.BetaA(samples[^1].Hz));
        var strengths = samples
            .Cancellable(cancellation)
            .Select(sample => array.Element.ModeStrengthsCancellably(array.BetaA(sample.Hz), degree, cancellation))
            .ToArray();
        _kernel =
        [
            .. Enumerable.Range(0, degree + 1).Select(l => ((2 * l) + 1) * strengths.Average(ofFrequency => ofFrequency[l].Power())),
        ];
        _matchedGains =
        [
            .. Enumerable
                .Range(0, degree + 1)
                .Select(l =>
                    strengths.Zip(samples, (ofFrequency, sample) => Complex.Conjugate(ofFrequency[l]) * sample.Phase).Aggregate(Complex.Add)
                    / samples.Length
                ),
        ];

        var fromUnused = Gram([.. array.Unused], isLower: false, _ => { }, cancellation);
        var overlaps = new ComplexMatrix(array.Unused.Count, Free.Length, vectorBits);
        foreach (var (column, values) in fromUnused.Index())
        {
            overlaps.SetColumn(column, System.Array.ConvertAll(values, value => (Complex)value), 1);
        }

        var lower = Gram(Free, isLower: true, fraction => reportFraction(GramShare * fraction * fraction), cancellation);
        foreach (var row in lower)
        {
            row[^1] *= 1 + regularisation;
        }

        // It works in place.
        _ = new RealCholesky(lower, fraction => reportFraction(double.Lerp(GramShare, 1, fraction)), cancellation);
        Factor = new FactoredGram(lower.Length, (row, column) => lower[row][column], cancellation);
        UnusedOverlaps = overlaps;
    }

    private protected override FactoredGram Factor { get; }

    private protected override ComplexMatrix UnusedOverlaps { get; }

    public override FitOperator OperatorFor(HarmonicBasis basis, Action<double> reportFraction, CancellationToken cancellation)
    {
        var sides = new ComplexMatrix(basis.Terms, Free.Length, VectorBits);
        foreach (var (column, values) in basis.ValuesAt(Free.Select(element => Array.Normals[element])).Index().Cancellable(cancellation))
        {
            for (var l = 0; l <= basis.Degree; l++)
            {
                for (var term = l * l; term < (l + 1) * (l + 1); term++)
                {
                    sides[term, column] = _matchedGains.ElementAtOrDefault(l) * values[term];
                }
            }
        }

        return Solved(sides, Array.Count, cancellation);
    }

    public override Complex[] Weights(WantedPattern wanted, Polarization polarization, CancellationToken cancellation)
    {
        var projections = wanted.Towards(Array.Normals, _matchedGains, cancellation);
        var unit = Math.Max(ComplexVectors.LargestPart(projections), double.Epsilon);
        return WeightsOf(element => projections[element] / unit, unit * Array.Count, cancellation);
    }

    private static int[] FreeElementsOf(AntennaArray array, bool hasBandwidth, CancellationToken cancellation)
    {
        var liveCount = array.Count - array.Unused.Count;
        if (liveCount <= Limits.MaxQuickFitElements || !array.IsGeodesic || hasBandwidth)
        {
            RequireSize(liveCount <= Limits.MaxFitElements, $"fits are limited to {Limits.MaxFitElements} elements");
            return [.. array.LiveElements];
        }

        RequireSize(array.Unused.Count <= MaxDisabledInLargeArray, $"more than {MaxDisabledInLargeArray} elements are disabled");
        return
        [
            .. array
                .LiveElements.Cancellable(cancellation)
                .Select(element =>
                    (Element: element, Nearness: array.Unused.Max(other => array.Normals[element].Unit.Dot(array.Normals[other].Unit)))
                )
                .OrderByDescending(entry => entry.Nearness)
                .Select(entry => entry.Element)
                .Take(Math.Min(Limits.MaxQuickFitElements, NeighboursPerDisabled * array.Unused.Count)),
        ];
    }

    /// <summary>A row for each free element and a column for each of the others, or for those up to the diagonal.</summary>
    private double[][] Gram(int[] others, bool isLower, Action<double> reportFraction, CancellationToken cancellation)
    {
        var gram = new double[Free.Length][];
        foreach (var (row, element) in Free.Index().Cancellable(cancellation))
        {
            var normal = Array.Normals[element].Unit;
            gram[row] = KernelAt(
                System.Array.ConvertAll(isLower ? others[..(row + 1)] : others, other => normal.Dot(Array.Normals[other].Unit))
            );
            reportFraction((double)row / Free.Length);
        }

        return gram;
    }

    /// <summary>By Clenshaw's recurrence.</summary>
    private double[] KernelAt(double[] cosines)
    {
        var next = new double[cosines.Length];
        var afterNext = new double[cosines.Length];
        var scratch = new double[cosines.Length];
        for (var l = _kernel.Length - 1; l >= 0; l--)
        {
            TensorPrimitives.Multiply(afterNext, -(l + 1.0) / (l + 2), afterNext);
            TensorPrimitives.Multiply<double>(cosines, next, scratch);
            TensorPrimitives.MultiplyAdd(scratch, ((2.0 * l) + 1) / (l + 1), afterNext, afterNext);
            TensorPrimitives.Add(afterNext, _kernel[l], afterNext);
            (next, afterNext) = (afterNext, next);
        }

        return next;
    }
}
