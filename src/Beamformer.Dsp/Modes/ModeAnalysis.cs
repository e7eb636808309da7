using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Modes;

/// <summary>Finds the modes that weights radiate: from the mode strengths on a sphere, and from the summed field on any other array.</summary>
internal sealed class ModeAnalysis(AntennaArray array, double frequencyHz, CoPolarReference reference, CancellationToken cancellation)
{
    // As for the mean power of a pattern, so that the two agree.
    private const int SpareDegrees = 10;

    /// <summary>The degree to which a summed field is sampled.</summary>
    public static int SummedDegree(double extentBetaA) => SphereQuadrature.DegreeOfField(extentBetaA) + SpareDegrees;

    /// <summary>The modes in the drives of a sphere's elements, each of which stands for an equal share of its surface.</summary>
    public static Complex[] DrivenModes(AntennaArray sphere, Complex[] drives, int maxDegree, CancellationToken cancellation) =>
        HarmonicProjection.Of(
            sphere.Normals.Zip(drives, (normal, drive) => (normal, 4 * Math.PI / sphere.Count * drive)),
            maxDegree,
            cancellation
        );

    public static void RequireSize(AntennaArray array, double frequencyHz)
    {
        var wavelengths = array.RadiusWavelengths(Require.Positive(frequencyHz, nameof(frequencyHz)));
        Require.That(
            wavelengths <= Limits.MaxPatternRadiusWavelengths,
            nameof(frequencyHz),
            Invariant($"the radius is {wavelengths:0.#} wavelengths, and modes are limited to {Limits.MaxPatternRadiusWavelengths}; ")
                + "lower the frequency."
        );
    }

    /// <summary>Takes several sets of weights at once, since the elements' responses cost far more than the sums.</summary>
    public ModeSpectrum[] Of(Complex[][] weightSets)
    {
        RequireSize(array, frequencyHz);
        foreach (var weights in weightSets)
        {
            Require.That(
                weights.Length == array.Count,
                nameof(weights),
                $"there are {weights.Length} for {array.Count} elements; give one for each."
            );
            Require.That(weights.All(Complex.IsFinite), nameof(weights), "one is not a finite number.");
            Require.That(weights.Any(weight => weight != 0), nameof(weights), "they are all zero, so there is no pattern.");
        }

        var response = new ArrayResponse(array, frequencyHz, Polarization.Theta);
        var excitations = Array.ConvertAll(weightSets, response.Excitations);
        return array.IsSphere ? Array.ConvertAll(excitations, FromModeStrengths) : FromSummedField(response, excitations);
    }

    private ModeSpectrum FromModeStrengths(Complex[] excitations)
    {
        var betaA = array.BetaA(frequencyHz);
        var maxDegree = array.Element.LastRadiatingDegree(betaA);
        var strengths = array.Element.ModeStrengthsCancellably(betaA, maxDegree, cancellation);
        var coefficients = DrivenModes(array, excitations, maxDegree, cancellation);
        for (var l = 0; l <= maxDegree; l++)
        {
            for (var m = -l; m <= l; m++)
            {
                coefficients[HarmonicProjection.IndexOf(l, m)] *= strengths[l];
            }
        }

        return new ModeSpectrum(coefficients);
    }

    private ModeSpectrum[] FromSummedField(ArrayResponse response, Complex[][] excitations)
    {
        var maxDegree = SummedDegree(array.ExtentBetaA(frequencyHz));
        var samples = Array.ConvertAll(excitations, _ => new List<Sample>());
        foreach (var (direction, weight) in SphereQuadrature.For(maxDegree).Cancellable(cancellation))
        {
            var (theta, phi) = response.Uncoupled(direction);
            foreach (var (set, drives) in excitations.Index())
            {
                var alongTheta = theta.Apply(drives) / array.Count;
                var alongPhi = phi.Apply(drives) / array.Count;
                var coPolar = array.IsPolarised ? CoPolar(direction, alongTheta, alongPhi) : alongTheta;
                samples[set].Add(new Sample(direction, 4 * Math.PI * weight, coPolar, alongTheta.Power() + alongPhi.Power()));
            }
        }

        return Array.ConvertAll(samples, field =>
        {
            var coefficients = HarmonicProjection.Of(field.Select(at => (at.Direction, at.AreaSr * at.CoPolar)), maxDegree, cancellation);
            var totalPower = field.Sum(at => at.AreaSr * at.Power);
            var crossPolarPower = Math.Max(0, totalPower - field.Sum(at => at.AreaSr * at.CoPolar.Power()));
            return new ModeSpectrum(coefficients, totalPower, array.IsPolarised ? crossPolarPower : null);
        });
    }

    private Complex CoPolar(Direction direction, Complex alongTheta, Complex alongPhi)
    {
        var (thetaAxis, phiAxis) = direction.Tangents;
        return (FieldVector.Of(alongTheta, thetaAxis) + FieldVector.Of(alongPhi, phiAxis)).Along(reference.At(direction));
    }

    private readonly record struct Sample(Direction Direction, double AreaSr, Complex CoPolar, double Power);
}
