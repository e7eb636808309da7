using System.Numerics;
using Beamformer.Dsp.Nulling;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Gives a draft codes that pass the gate. One thread may use it at a time.</summary>
internal sealed class ZoneStage(BeamSolver solver)
{
    /// <summary>Null unless the zones have changed the last beam. It is only kept for a draft that collects warnings.</summary>
    public ChannelCodes[]? CodesWithoutZones { get; private set; }

    /// <summary>Writes the draft's codes, and changes its weights and drive as far as that takes, or refuses.</summary>
    public void Hold(Draft draft, NullStage? nulls, IRounding rounding)
    {
        CodesWithoutZones = null;
        var command = draft.Moved();
        var free = new CodedWeights([.. draft.Weights], draft.FindFullDriveWeight(), new ChannelCodes[draft.Codes.Length]);
        rounding.Round(free.Weights, free.FullDriveWeight, free.Codes);
        free.Codes.CopyTo(draft.Codes, 0);
        var band = ZoneGate.BandOf(command, command.FrequencyHz);
        if (solver.GateOf(command.Path).Breach(free.Codes, band, draft.Aims, draft.Cancellation) is not { } breach)
        {
            return;
        }

        // Repairs start from what the chips really do, which has the offsets in it already.
        draft.LeakOffsets = null;
        var holding = new ZoneHolding(solver, command, draft.Aims, free, nulls?.Conditions ?? [], draft.IsPhaseOnly, draft.Cancellation);
        var held = holding.Hold(breach, draft.LeastFullDriveWeight, CodesOf);
        draft.Warnings?.AddRange(holding.WarningsFor(held));
        CodesWithoutZones = free.Codes;
        held.Weights.CopyTo(draft.Weights, 0);
        held.Codes.CopyTo(draft.Codes, 0);
        draft.LeastFullDriveWeight = held.FullDriveWeight;

        ChannelCodes[] CodesOf(Complex[] weights, double fullDriveWeight)
        {
            var codes = new ChannelCodes[weights.Length];
            rounding.Round(weights, fullDriveWeight, codes);
            return codes;
        }
    }
}
