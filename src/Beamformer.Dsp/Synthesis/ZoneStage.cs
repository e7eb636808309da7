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

    // An RMS field of this share of the limit has lobes over it, and from the second there are too many to cut quickly.
    private const double BrokenCrowding = 0.9;
    private const double DampedCrowding = 0.55;

    // So many repairs cost less than a search for a peak that leans away from the aim, by which the gate may pass a frame after all.
    private const int QuickRepairs = 2;

    private readonly ZoneHolding _holding = new(solver);

    // What the draft's codes give.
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
        _holding.Begin(draft, gate, band, unit, nulls?.Conditions ?? []);
        var crowding = _holding.Crowding();
        var mayBeFree = !(crowding > BrokenCrowding);
        if (mayBeFree || draft.Warnings is not null)
        {
            Round(draft, unit, rounding);
        }

        if (mayBeFree && IsFree(draft, gate, band))
        {
            return;
        }

        RefuseAimsInside(draft, gate);
        ChannelCodes[]? freeCodes = draft.Warnings is null ? null : [.. draft.Codes];
        var isDamped = crowding > DampedCrowding;
        if (!isDamped || !IsHeldByDamping(draft, gate, band, unit, rounding))
        {
            _holding.Shape(isDamped);
            RoundAndRepair(draft, gate, band, unit, rounding);
        }

        WeighLosses(draft);
        CodesWithoutZones = freeCodes;
    }

    /// <summary>Whether the beam's own codes pass.</summary>
    private bool IsFree(Draft draft, ZoneGate gate, FrequencyBand band)
    {
        _holding.Read(_actual);
        return !_holding.SurelyBreaks(_actual) && gate.Passes(draft, band, searchesPeak: _holding.MayPeakElsewhere(_actual));
    }

    private bool IsHeldByDamping(Draft draft, ZoneGate gate, FrequencyBand band, double unit, IRounding rounding)
    {
        var isWorthChecking = _holding.Damp();
        RoundHeld(draft, unit, rounding);
        if (isWorthChecking && gate.Passes(draft, band, searchesPeak: false))
        {
            return true;
        }

        _holding.Read(_actual);
        return false;
    }

    private void RoundAndRepair(Draft draft, ZoneGate gate, FrequencyBand band, double unit, IRounding rounding)
    {
        for (var repair = 0; repair <= MaxRepairs; repair++)
        {
            var fullDrive = RoundHeld(draft, unit, rounding);
            var searchesPeak = repair >= QuickRepairs || draft.IsPhaseOnly || draft.Aims.Count < draft.Command.Beams.Count;
            if (gate.Passes(draft, band, searchesPeak))
            {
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
    }

    /// <summary>Puts the held drives into the draft and rounds them. It gives the drive that stands for 0 dB.</summary>
    private double RoundHeld(Draft draft, double unit, IRounding rounding)
    {
        var fullDrive = _holding.FindFullDrive();
        _holding.Drives.CopyTo(draft.Weights, 0);
        ComplexVectors.Scale(draft.Weights, unit);
        draft.LeastFullDriveWeight = unit * fullDrive;
        Round(draft, draft.LeastFullDriveWeight, rounding);
        return fullDrive;
    }

    private void Round(Draft draft, double fullDriveWeight, IRounding rounding)
    {
        rounding.Round(draft.Weights, fullDriveWeight, draft.Codes);
        draft.Quantizer.FillDrives(draft.Codes, _actual);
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
        var free = _holding.Free;
        var freePower = ComplexVectors.Power(free);
        var powerKept = ComplexVectors.Power(_actual) / freePower;
        var fieldKept =
            draft.Aims.Count == 0 ? ComplexVectors.Inner(free, _actual).Power() / (freePower * freePower) : double.PositiveInfinity;
        for (var aim = 0; aim < draft.Aims.Count; aim++)
        {
            var response = draft.TowardsAim(aim).Co;
            fieldKept = Math.Min(fieldKept, response.Apply(_actual).Power() / response.Apply(free).Power());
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
