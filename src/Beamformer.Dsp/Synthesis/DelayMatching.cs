using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Finds the delays with which delay lines carry a draft's weights across its band.</summary>
internal static class DelayMatching
{
    private const double ProbeRatio = 1e-4;

    /// <summary>Gives each line's delay. It may turn all the weights alike.</summary>
    public static double[] Apply(ImmutableArray<Channel> channels, Draft draft, BeamSum sum)
    {
        var frequencyHz = draft.FrequencyHz;
        var stepHz = frequencyHz * ProbeRatio;
        var higher = new Complex[channels.Length];
        sum.Fill(frequencyHz + stepHz, higher);
        var delaysS = DelayChoice.WantedDelaysS(channels, draft.Weights, higher, stepHz, out var spareS);
        if (spareS < 0)
        {
            draft.Warnings?.Add(
                "The delay lines are too short for this beam, so some wrap by a period and the beam weakens towards the band's edges."
            );
        }

        // The phase that all weights share must match those delays, or some lines would fall a period out from the rest.
        var shared = draft
            .Weights.Zip(delaysS, (weight, delayS) =>
                weight * weight.Magnitude * Complex.FromPolarCoordinates(1, Math.Tau * frequencyHz * delayS)
            )
            .Aggregate(Complex.Add);
        if (spareS * frequencyHz >= 1)
        {
            // With a period to spare the delays can move, and the carrier keeps its phase as the beam turns.
            return Array.ConvertAll(delaysS, delayS => delayS - (shared.Phase / (Math.Tau * frequencyHz)));
        }

        ComplexVectors.Scaled(Complex.FromPolarCoordinates(1, -shared.Phase), draft.Weights).CopyTo(draft.Weights, 0);
        return delaysS;
    }
}
