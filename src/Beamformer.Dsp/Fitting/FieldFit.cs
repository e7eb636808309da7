using System.Numerics;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Fitting;

/// <summary>One element's row. On a sphere of like elements it is real.</summary>
internal sealed record GramRow(int Element, float[] Real, float[]? Imaginary = null);

/// <summary>
/// The weights whose far field is nearest to a wanted pattern, in the least-squares sense, through the array's real response.
/// Making one factorises the elements' Gram matrix, which is slow. Using it is quick, and safe from several threads.
/// </summary>
internal abstract class FieldFit
{
    /// <summary>
    /// Of the Gram matrix's mean diagonal. Less buys a slightly truer shape with much level, and 0.1 spoils the sidelobes.
    /// </summary>
    public const double Regularisation = 3e-4;

    public abstract long SizeBytes { get; }

    /// <summary>With a bandwidth, one set of weights is fitted at frequencies across it.</summary>
    public static FieldFit Create(
        AntennaArray array,
        double frequencyHz,
        double bandwidthHz,
        double regularisation,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
    {
        // Held weights radiate from the near side of the array, so the wanted phase is allowed that much delay.
        var delayRadPerHz = Math.Tau * array.Layout.DepthM / Units.SpeedOfLightMPerS;
        var samples = Array.ConvertAll(BandSamples(array, frequencyHz, bandwidthHz, stepRad: 1), sampleHz =>
            (Hz: sampleHz, Phase: Complex.FromPolarCoordinates(1, delayRadPerHz * (sampleHz - frequencyHz)))
        );
        return array.IsSphere && !array.IsCoupled
            ? new SphereFit(array, samples, regularisation, reportFraction, cancellation)
            : new SampledFit(array, samples, regularisation, reportFraction, cancellation);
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

    public abstract Complex[] Weights(WantedPattern wanted, Polarization polarization, CancellationToken cancellation);

    /// <summary>
    /// How far each live element's field overlaps every element's, as rows of the Gram matrix. Empty where that is not kept.
    /// </summary>
    public virtual IReadOnlyList<GramRow> GramRows => [];

    private protected static void RequireSize(bool fits, string what) =>
        Require.That(
            fits,
            "compensation",
            Invariant($"exact needs a least-squares fit here, but {what}; use a maxGain beam, or the asymptotic compensation.")
        );
}
