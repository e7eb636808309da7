using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Nulling;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// Gives a draft codes that pass the gate. It shapes the weights, rounds them, and then makes up for whatever the rounding has put back into
/// the zones. It keeps its buffers from step to step, and one thread may use it at a time.
/// </summary>
internal sealed class ZoneStage(BeamSolver solver)
{
    private const double FarDownDb = 10;
    private const double WarnGainLossDb = 1;
    private const double WarnEirpLossDb = 3;
    private const int MaxRepairs = 20;

    // So many repairs cost less than a search for a peak that leans away from the aim, by which the gate may pass a frame after all.
    private const int QuickRepairs = 2;

    private readonly ZoneHolding _holding = new(solver);
    private readonly Complex[] _freeDrives = new Complex[solver.Array.Count];
    private readonly Complex[] _actual = new Complex[solver.Array.Count];

    /// <summary>Null unless the zones have changed the last beam. It is only kept for a draft that collects warnings.</summary>
    public ChannelCodes[]? CodesWithoutZones { get; private set; }

    /// <summary>Writes the draft's codes, and changes its weights and drive as far as that takes, or refuses.</summary>
    public void Hold(Draft draft, NullStage? nulls, IRounding rounding)
    {
        CodesWithoutZones = null;
        var gate = solver.GateOf(draft.Command.Path);
        var band = ZoneGate.BandOf(draft.Command, draft.FrequencyHz);

        // The meters work on drives, so that floats have the range.
        var unit = draft.FindFullDriveWeight();
        rounding.Round(draft.Weights, unit, draft.Codes);
        draft.Quantizer.FillDrives(draft.Codes, _freeDrives);
        _holding.Begin(draft, gate, band, unit, _freeDrives, nulls?.Conditions ?? []);
        if (!_holding.SurelyBreaks(_freeDrives) && gate.Passes(draft.Codes, band, draft.Aims, searchesPeak: true, draft.Cancellation))
        {
            return;
        }

        RefuseAimsInside(draft, gate);
        ChannelCodes[]? freeCodes = draft.Warnings is null ? null : [.. draft.Codes];
        _holding.Shape();
        for (var repair = 0; repair <= MaxRepairs; repair++)
        {
            var fullDrive = _holding.FindFullDrive();
            _holding.Drives.CopyTo(draft.Weights, 0);
            ComplexVectors.Scale(draft.Weights, unit);
            draft.LeastFullDriveWeight = unit * fullDrive;
            rounding.Round(draft.Weights, draft.LeastFullDriveWeight, draft.Codes);
            draft.Quantizer.FillDrives(draft.Codes, _actual);
            var searchesPeak = repair >= QuickRepairs || draft.IsPhaseOnly || draft.Aims.Count < draft.Command.Beams.Count;
            if (gate.Passes(draft.Codes, band, draft.Aims, searchesPeak, draft.Cancellation))
            {
                WeighLosses(draft);
                CodesWithoutZones = freeCodes;
                return;
            }

            if (repair == MaxRepairs || !_holding.Repair(_actual, fullDrive, repair))
            {
                break;
            }
        }

        if (gate.Breach(draft.Codes, band, draft.Aims, draft.Cancellation) is { } breach)
        {
            throw CannotHold(draft, breach.Zone, gate.Describe(breach));
        }

        WeighLosses(draft);
        CodesWithoutZones = freeCodes;
    }

    private void RefuseAimsInside(Draft draft, ZoneGate gate)
    {
        if (draft.Aims.Count < draft.Command.Beams.Count)
        {
            return;
        }

        foreach (var zone in _holding.Zones)
        {
            for (var aim = 0; aim < draft.Aims.Count; aim++)
            {
                if (zone.Shape.Contains(draft.Aims[aim]) && FieldTowards(aim) > zone.OfPeak * StrongestField())
                {
                    throw ZoneGate.Refusal(
                        zone.Zone,
                        "beams",
                        $"{gate.PlaceOf(draft.Aims[aim])} is inside the keep-out zone \"{zone.Zone.Name}\"; point elsewhere."
                    );
                }
            }
        }

        double FieldTowards(int aim) => draft.TowardsAim(aim).Co.Apply(draft.Weights).Magnitude;

        double StrongestField()
        {
            var strongest = 0.0;
            for (var aim = 0; aim < draft.Aims.Count; aim++)
            {
                strongest = Math.Max(strongest, FieldTowards(aim));
            }

            return strongest;
        }
    }

    /// <summary>Refuses a beam that has lost too much, and warns of one that has lost much.</summary>
    private void WeighLosses(Draft draft)
    {
        var (gainDb, eirpDb) = LossesOf(draft);
        if (!(gainDb < ZoneHolding.RefuseLossDb))
        {
            throw _holding.TooCostly();
        }

        if (draft.Aims.Count == 0 && gainDb > WarnGainLossDb)
        {
            draft.Warnings?.Add(
                Invariant($"The keep-out zones take about {gainDb:0.0} dB of this pattern, so it is not the one that was asked for.")
            );
        }
        else if (gainDb > WarnGainLossDb || eirpDb > WarnEirpLossDb)
        {
            draft.Warnings?.Add(Invariant($"Holding the keep-out zones costs the beam {eirpDb:0.0} dB of level towards its aim."));
        }
    }

    /// <summary>Gain goes roughly as the field over the drives' norm. With no aim, it is how much of the pattern is left.</summary>
    private (double GainDb, double EirpDb) LossesOf(Draft draft)
    {
        var freePower = ComplexVectors.Power(_freeDrives);
        var powerKept = ComplexVectors.Power(_actual) / freePower;
        var fieldKept =
            draft.Aims.Count == 0 ? ComplexVectors.Inner(_freeDrives, _actual).Power() / (freePower * freePower) : double.PositiveInfinity;
        for (var aim = 0; aim < draft.Aims.Count; aim++)
        {
            var response = draft.TowardsAim(aim).Co;
            fieldKept = Math.Min(fieldKept, response.Apply(_actual).Power() / response.Apply(_freeDrives).Power());
        }

        return (-Units.PowerToDb(fieldKept / powerKept), -Units.PowerToDb(fieldKept));
    }

    private InvalidInputException CannotHold(Draft draft, KeepOutZone zone, string breach)
    {
        if (_holding.TurnedDown is (var cause, > FarDownDb and var downDb))
        {
            return ZoneGate.Refusal(
                cause,
                "beams",
                Invariant($"the keep-out zone \"{cause.Name}\" needs this beam turned down by {downDb:0} dB, ")
                    + "which leaves the attenuators too little range to hold every limit; point farther from it."
            );
        }

        var means = draft.IsPhaseOnly ? "with phase alone" : "with these chips' steps and range";
        return ZoneGate.Refusal(
            zone,
            "beams",
            $"the keep-out zone \"{zone.Name}\" cannot be held {means}: {breach}. Point farther from it."
        );
    }
}
