using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Vectors;
using Beamformer.Dsp.Zones;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>A beam's weights with their codes.</summary>
/// <param name="Weights">The weights.</param>
/// <param name="FullDriveWeight">The weight that 0 dB stands for.</param>
/// <param name="Codes">The codes.</param>
internal sealed record CodedWeights(Complex[] Weights, double FullDriveWeight, ChannelCodes[] Codes);

/// <summary>
/// Changes a beam until its codes pass the gate. It shapes the weights, rounds them, and then makes up for whatever the rounding has put
/// back into the zones.
/// </summary>
internal sealed class ZoneHolding
{
    private const double RefuseLossDb = 10;
    private const double FarDownDb = 10;
    private const double WarnGainLossDb = 1;
    private const double WarnEirpLossDb = 3;

    // Left for the rounding at first, and again for each cycle of repairs.
    private const double RoomDb = 0.4;
    private const int MaxRepairs = 20;
    private const int RepairsPerCycle = 5;
    private const double FineDriveRatio = 0.6;
    private const double FineChange = 0.1;
    private const double DriveToleranceDb = 0.3;

    // How far phases are moved at a time, as an RMS angle, and how often.
    private const double PhaseStepRad = 0.3;
    private const int MaxPhaseSteps = 30;

    private readonly BeamSolver _solver;
    private readonly BeamCommand _command;
    private readonly IReadOnlyList<Direction> _aims;
    private readonly ZoneGate _gate;
    private readonly FrequencyBand _band;
    private readonly CodedWeights _free;
    private readonly bool _byPhase;
    private readonly ZoneWatch[] _watches;
    private readonly Complex[][] _towardsAims;
    private readonly ZoneProjection _projection;
    private readonly CancellationToken _cancellation;
    private (KeepOutZone Zone, double Db)? _turnedDown;

    /// <summary>For the beam <paramref name="free"/>, whose pattern is zero along each of <paramref name="inNulls"/>.</summary>
    public ZoneHolding(
        BeamSolver solver,
        BeamCommand command,
        IReadOnlyList<Direction> aims,
        CodedWeights free,
        IEnumerable<Complex[]> inNulls,
        bool byPhase,
        CancellationToken cancellation
    )
    {
        _solver = solver;
        _command = command;
        _aims = aims;
        _free = free;
        _byPhase = byPhase;
        _cancellation = cancellation;
        _gate = solver.GateOf(command.Path);
        _band = ZoneGate.BandOf(command, command.FrequencyHz);
        _watches =
        [
            .. _gate
                .FrequenciesOver(_band)
                .Select(hz => new ZoneWatch(_gate.FieldAt(hz, cancellation), aims, aims.Count == command.Beams.Count, _gate.LeaksAt(hz))),
        ];
        _towardsAims = [.. aims.Select(aim => solver.Array.Response(aim, command.FrequencyHz, command.Polarization ?? default))];
        bool[] isMovable =
        [
            .. free.Weights.Select((weight, element) => !solver.Array.Unused.Contains(element) && !(byPhase && weight == 0)),
        ];
        _projection = new ZoneProjection(_watches, _towardsAims, inNulls, isMovable, byPhase, cancellation);
    }

    private static double LargestChange => Units.DbToAmplitude(RefuseLossDb);

    /// <summary>Gives codes that pass the gate, or refuses and names the zone.</summary>
    /// <param name="breach">What the gate found in the beam as it is.</param>
    /// <param name="leastFullDriveWeight">What a held level asks for, or 0.</param>
    /// <param name="round">The codes of some weights, at a full-drive weight.</param>
    public CodedWeights Hold(ZoneLevel breach, double leastFullDriveWeight, Func<Complex[], double, ChannelCodes[]> round)
    {
        RefuseAimsInside();

        // The meters work on drives, so that floats have the range.
        var unit = _free.FullDriveWeight;
        var leastFullDrive = leastFullDriveWeight / unit;
        var drives = ComplexVectors.Scaled(1 / unit, _free.Weights);
        FollowChannels(_free.Codes);
        if (!_byPhase)
        {
            (drives, leastFullDrive) = Shaped(drives, leastFullDrive);
        }

        for (var repair = 0; repair <= MaxRepairs; repair++)
        {
            var fullDrive = Math.Max(leastFullDrive, _solver.LargestDrive(drives, _command.FrequencyHz));
            var weights = ComplexVectors.Scaled(unit, drives);
            var held = new CodedWeights(weights, unit * fullDrive, round(weights, unit * fullDrive));
            if (_gate.Breach(held.Codes, _band, _aims, _cancellation) is not { } remaining)
            {
                return LossesOf(held).GainDb < RefuseLossDb ? held : throw TooCostly(breach.Zone);
            }

            breach = remaining;
            FollowChannels(held.Codes);
            var actual = ComplexVectors.Scaled(fullDrive, _solver.DrivesOf(held.Codes, _command.FrequencyHz));
            if (
                (_byPhase ? Rephased(drives, actual, Tightening(1 + repair)) : Repaired(held.Codes, actual, fullDrive, repair))
                is not { } repaired
            )
            {
                break;
            }

            drives = repaired;
            leastFullDrive = _byPhase ? 0 : fullDrive;
        }

        if (_turnedDown is (var cause, > FarDownDb and var downDb))
        {
            throw ZoneGate.Refusal(
                cause,
                "beams",
                Invariant($"the keep-out zone \"{cause.Name}\" needs this beam turned down by {downDb:0} dB, ")
                    + "which leaves the attenuators too little range to hold every limit; point farther from it."
            );
        }

        var means = _byPhase ? "with phase alone" : "with these chips' steps and range";
        throw ZoneGate.Refusal(
            breach.Zone,
            "beams",
            $"the keep-out zone \"{breach.Zone.Name}\" cannot be held {means}: {_gate.Describe(breach)}. Point farther from it."
        );
    }

    public IEnumerable<string> WarningsFor(CodedWeights held)
    {
        var (gainDb, eirpDb) = LossesOf(held);
        if (_aims.Count == 0 && gainDb > WarnGainLossDb)
        {
            yield return Invariant(
                $"The keep-out zones take about {gainDb:0.0} dB of this pattern, so it is not the one that was asked for."
            );
        }
        else if (gainDb > WarnGainLossDb || eirpDb > WarnEirpLossDb)
        {
            yield return Invariant($"Holding the keep-out zones costs the beam {eirpDb:0.0} dB of level towards its aim.");
        }
    }

    private double Tightening(int rooms) => ZoneGate.TighteningOver(_band) * Units.DbToAmplitude(-RoomDb * rooms);

    private void RefuseAimsInside()
    {
        var fields = Array.ConvertAll(_towardsAims, response => response.Apply(_free.Weights).Magnitude);
        foreach (var zone in _watches[0].Meter.Field.Zones)
        {
            foreach (var (aim, field) in _aims.Zip(fields))
            {
                if (_aims.Count == _command.Beams.Count && field > zone.OfPeak * fields.Max() && zone.Shape.Contains(aim))
                {
                    throw ZoneGate.Refusal(
                        zone.Zone,
                        "beams",
                        $"{_gate.PlaceOf(aim)} is inside the keep-out zone \"{zone.Zone.Name}\"; point elsewhere."
                    );
                }
            }
        }
    }

    /// <summary>
    /// Deeper shaping lets an absolute limit be met with more drive, but makes the largest weight larger, which takes drive away. The most
    /// EIRP is where the two meet.
    /// </summary>
    private (Complex[] Drives, double LeastFullDrive) Shaped(Complex[] drives, double leastFullDrive)
    {
        var tightening = Tightening(rooms: 1);
        var (best, isMet) = _projection.Apply(drives, fullDrive: double.PositiveInfinity, tightening, LargestChange);
        if (!isMet)
        {
            throw TooCostly(WorstZone(drives, double.PositiveInfinity));
        }

        var low = Math.Max(leastFullDrive, _solver.LargestDrive(best, _command.FrequencyHz));
        var high = low * _projection.Excess(best, low, tightening);
        if (high <= low)
        {
            return (best, leastFullDrive);
        }

        var cause = WorstZone(best, low);
        var freeDrive = low;

        // A change as large as the beam itself is too much to make for the sake of drive alone.
        var largestChange = 1 + RelativeChange(drives, best);
        while (Units.AmplitudeToDb(high / low) > DriveToleranceDb)
        {
            var middle = Math.Sqrt(low * high);
            var (shaped, isShaped) = _projection.Apply(drives, middle, tightening, largestChange);
            if (isShaped && _solver.LargestDrive(shaped, _command.FrequencyHz) <= middle)
            {
                best = shaped;
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        _turnedDown = (cause, Units.AmplitudeToDb(high / freeDrive));
        return (best, high);
    }

    /// <summary>
    /// Starts from what the chips really do. The strongest channels have the coarsest steps, and the weakest cannot go lower, so those stay
    /// as they are and the rest make up for them. Each repair of a cycle leaves more of them alone.
    /// </summary>
    private Complex[]? Repaired(ChannelCodes[] codes, Complex[] actual, double fullDrive, int repair)
    {
        var tightening = Tightening(rooms: 1 + (repair / RepairsPerCycle));
        var strongest = fullDrive * Math.Pow(FineDriveRatio, repair % RepairsPerCycle);
        bool IsFine(int element) =>
            actual[element].Magnitude < strongest && codes[element].AttenuationCode != _solver.Channels[element].SafeCodes.AttenuationCode;

        var (wanted, isMet) = _projection.Moving(IsFine).Apply(actual, fullDrive, tightening, FineChange);
        if (!isMet)
        {
            (wanted, isMet) = _projection.Apply(actual, fullDrive, tightening, largestChange: 1);
        }

        return isMet ? [.. wanted.Select((drive, element) => _solver.Array.Unused.Contains(element) ? 0 : drive)] : null;
    }

    /// <summary>The same by phase alone, which takes many short steps.</summary>
    private Complex[]? Rephased(Complex[] drives, Complex[] actual, double tightening)
    {
        var turned = actual;
        for (var step = 0; step < MaxPhaseSteps; step++)
        {
            var (moved, _) = _projection.Apply(turned, fullDrive: 1, tightening, PhaseStepRad);
            var shortening = Math.Min(1, PhaseStepRad / RelativeChange(turned, moved));
            turned =
            [
                .. turned.Zip(moved, (before, after) =>
                    Complex.FromPolarCoordinates(before.Magnitude, (before + (shortening * (after - before))).Phase)
                ),
            ];
            if (_projection.Excess(turned, fullDrive: 1, tightening) <= 1)
            {
                return [.. drives.Zip(turned, (drive, now) => Complex.FromPolarCoordinates(drive.Magnitude, now.Phase))];
            }
        }

        return null;
    }

    private static double RelativeChange(Complex[] before, Complex[] after) =>
        Math.Sqrt(before.Zip(after, (first, second) => (second - first).Power()).Sum() / ComplexVectors.Power(before));

    /// <summary>At another frequency, a channel with the same codes may have another gain.</summary>
    private void FollowChannels(ChannelCodes[] codes)
    {
        if (_watches.Length == 1)
        {
            return;
        }

        var atCentre = _solver.DrivesOf(codes, _command.FrequencyHz);
        foreach (var watch in _watches)
        {
            var there = _solver.DrivesOf(codes, watch.Meter.Field.Response.FrequencyHz);
            watch.Gains = [.. there.Zip(atCentre, (gain, centre) => centre == 0 ? 0 : gain / centre)];
        }
    }

    /// <summary>Gain goes roughly as the field over the drives' norm. With no aim, it is how much of the pattern is left.</summary>
    private (double GainDb, double EirpDb) LossesOf(CodedWeights held)
    {
        var before = _solver.DrivesOf(_free.Codes, _command.FrequencyHz);
        var after = _solver.DrivesOf(held.Codes, _command.FrequencyHz);
        var powerKept = ComplexVectors.Power(after) / ComplexVectors.Power(before);
        var fieldKept =
            _aims.Count == 0
                ? ComplexVectors.Inner(before, after).Power() / Math.Pow(ComplexVectors.Power(before), 2)
                : _towardsAims.Min(response => response.Apply(after).Power() / response.Apply(before).Power());
        return (-Units.PowerToDb(fieldKept / powerKept), -Units.PowerToDb(fieldKept));
    }

    private KeepOutZone WorstZone(Complex[] drives, double fullDrive) =>
        _watches[0].Meter.ZoneOf(_watches[0].Read(drives, fullDrive, tightening: 1, _cancellation)).Zone;

    private static InvalidInputException TooCostly(KeepOutZone zone) =>
        ZoneGate.Refusal(
            zone,
            "beams",
            Invariant(
                $"holding the keep-out zone \"{zone.Name}\" to {ZoneGate.LimitOf(zone)} would take over {RefuseLossDb} dB from this beam; "
            ) + "point farther from it."
        );
}
