using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Rounds each of a draft's weights by itself.</summary>
internal sealed class PlainRounding(ImmutableArray<Channel> channels, Draft draft, Rounder rounder) : IRounding
{
    /// <summary>The delay that each line should have, where delay lines carry the beam across a band.</summary>
    public double[]? DelaysS { get; set; }

    public void Round(Complex[] weights, double fullDriveWeight, ChannelCodes[] codes)
    {
        if (draft.IsPhaseOnly)
        {
            draft.Quantizer.NearestInPhase(weights, codes);
        }
        else
        {
            rounder.Round(draft.Quantizer, weights, fullDriveWeight, draft.LeakOffsets, codes);
        }

        for (var element = 0; element < DelaysS?.Length; element++)
        {
            draft.Cancellation.ThrowIfCancellationRequested();
            if (draft.IsPhaseOnly && weights[element] == 0)
            {
                continue;
            }

            var phaseRad = (weights[element] / draft.Quantizer.DriveOf(element, codes[element] with { PhaseCode = 0 })).Phase;
            codes[element] = codes[element] with
            {
                PhaseCode = DelayChoice.State(channels[element].Phase, DelaysS[element], phaseRad, draft.FrequencyHz),
            };
        }
    }
}
