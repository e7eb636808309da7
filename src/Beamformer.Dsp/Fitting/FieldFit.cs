using System.Numerics;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;
using static System.FormattableString;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The weights whose far field is nearest to a wanted pattern, in the least-squares sense, through the array's real response.
/// Making one factorises the elements' Gram matrix, which is slow. Using it is quick, and safe from several threads.
/// </summary>
internal abstract class FieldFit(AntennaArray array, int[] free, int vectorBits)
{
    /// <summary>
    /// Of the Gram matrix's mean diagonal. Less buys a slightly truer shape with much level, and 0.1 spoils the sidelobes.
    /// </summary>
    public const double Regularisation = 3e-4;

    private FitOperator? _holeFiller;

    public virtual long SizeBytes => Factor.SizeBytes + (2 * UnusedOverlaps.SizeBytes);

    private protected AntennaArray Array => array;

    /// <summary>The elements whose weights it solves for.</summary>
    private protected int[] Free => free;

    private protected int VectorBits => vectorBits;

    private protected abstract FactoredGram Factor { get; }

    /// <summary>A row for each unused element: how far its field overlaps each free one's.</summary>
    private protected abstract ComplexMatrix UnusedOverlaps { get; }

    /// <summary>With a bandwidth, one set of weights is fitted at frequencies across it. Naming the basis whose operator will be asked for next only saves time.</summary>
    public static FieldFit Create(
        AntennaArray array,
        FitKey key,
        HarmonicBasis? firstBasis,
        int vectorBits,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
    {
        var (frequencyHz, bandwidthHz, regularisation) = key;

        // Held weights radiate from the near side of the array, so the wanted phase is allowed that much delay.
        var delayRadPerHz = Math.Tau * array.Layout.DepthM / Units.SpeedOfLightMPerS;
        var samples = System.Array.ConvertAll(BandSamples(array, frequencyHz, bandwidthHz, stepRad: 1), sampleHz =>
            (Hz: sampleHz, Phase: Complex.FromPolarCoordinates(1, delayRadPerHz * (sampleHz - frequencyHz)))
        );
        return array.IsSphere && !array.IsCoupled
            ? new SphereFit(array, samples, regularisation, vectorBits, reportFraction, cancellation)
            : new SampledFit(array, samples, regularisation, firstBasis, vectorBits, reportFraction, cancellation);
    }

    /// <summary>
    /// Frequencies across a band, closer towards its edges, between which the phase across the array moves by about
    /// <paramref name="stepRad"/>.
    /// </summary>
    public static double[] BandSamples(AntennaArray array, double frequencyHz, double bandwidthHz, double stepRad)
    {
        var steps = bandwidthHz == 0 ? 0 : (int)Math.Min(200, 2 + Math.Ceiling(2 * array.BetaA(bandwidthHz) / stepRad));
        return
        [
            .. Enumerable.Range(0, steps + 1).Select(step => frequencyHz - (bandwidthHz / 2 * double.CosPi(step / Math.Max(1.0, steps)))),
        ];
    }

    /// <summary>For one pattern. It is slower than an operator, but takes any degree.</summary>
    public abstract Complex[] Weights(WantedPattern wanted, Polarization polarization, CancellationToken cancellation);

    public abstract FitOperator OperatorFor(HarmonicBasis basis, Action<double> reportFraction, CancellationToken cancellation);

    /// <summary>The weights of the free elements that best stand in for each unused one.</summary>
    public FitOperator HoleFiller(CancellationToken cancellation) => _holeFiller ??= Solved(UnusedOverlaps.Copy(), unit: 1, cancellation);

    /// <summary>Takes a row for each pattern, of its overlaps with the free elements' fields, and uses that matrix up.</summary>
    private protected FitOperator Solved(ComplexMatrix sides, double unit, CancellationToken cancellation)
    {
        Factor.Solve(sides, cancellation);
        return new FitOperator(free, sides, unit);
    }

    /// <summary>A row for each of some patterns, from its overlap with an element's field.</summary>
    private protected ComplexMatrix Sides(int[] patterns, Func<int, int, Complex> overlap, CancellationToken cancellation)
    {
        var sides = new ComplexMatrix(patterns.Length, free.Length, vectorBits);
        foreach (var (column, element) in free.Index().Cancellable(cancellation))
        {
            sides.SetColumn(column, System.Array.ConvertAll(patterns, pattern => overlap(pattern, element)), 1);
        }

        return sides;
    }

    /// <summary>The weights for one pattern, from its overlap with each element's field.</summary>
    private protected Complex[] WeightsOf(Func<int, Complex> overlap, double unit, CancellationToken cancellation)
    {
        var weights = new Complex[array.Count];
        var whole = new SplitVector(1) { [0] = 1 };
        Solved(Sides([0], (_, element) => overlap(element), cancellation), unit, cancellation)
            .AddWeights(whole, 1, new SplitVector(array.Count), weights);
        return weights;
    }

    private protected static void RequireSize(bool fits, string what) =>
        Require.That(
            fits,
            "compensation",
            Invariant($"exact needs a least-squares fit here, but {what}; use a maxGain beam, or the asymptotic compensation.")
        );
}
