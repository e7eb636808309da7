using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;
using Beamformer.Dsp.Zones;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Finds the drives by which a beam holds the zones: first from its weights, and then from what their codes really give.</summary>
internal sealed class ZoneHolding(BeamSolver solver)
{
    public const double RefuseLossDb = 10;

    // Left for the rounding at first, and again for each cycle of repairs.
    private const double RoomDb = 0.4;
    private const int RepairsPerCycle = 5;
    private const double FineDriveRatio = 0.6;
    private const double FineChange = 0.1;
    private const double DriveToleranceDb = 0.3;

    // How far phases are moved at a time, as an RMS angle, and how often.
    private const double PhaseStepRad = 0.3;
    private const int MaxPhaseSteps = 30;

    private readonly ZoneProjection _projection = new(solver.Array, solver.VectorBits);
    private readonly bool[] _isUsed =
    [
        .. Enumerable.Range(0, solver.Array.Count).Select(element => !solver.Array.Unused.Contains(element)),
    ];
    private readonly bool[] _isMovable = new bool[solver.Array.Count];
    private readonly bool[] _isFine = new bool[solver.Array.Count];
    private readonly Complex[] _free = new Complex[solver.Array.Count];
    private readonly Complex[] _elsewhere = new Complex[solver.Array.Count];
    private Draft _draft = null!;
    private ZoneGate _gate = null!;
    private FrequencyBand _band = null!;
    private double _leastFullDrive;

    /// <summary>The weights before the zones, where 1 is full drive.</summary>
    public ReadOnlySpan<Complex> Free => _free;

    /// <summary>The weights as they stand, where 1 was full drive before the zones.</summary>
    public Complex[] Drives { get; } = new Complex[solver.Array.Count];

    public ImmutableArray<SampledZone> Zones => _projection.Watches[0].Field.Zones;

    /// <summary>The absolute limit for which the beam has been turned down, if it has, and how far.</summary>
    public (KeepOutZone Zone, double Db)? TurnedDown { get; private set; }

    private bool HasAbsoluteLimit => _projection.Watches[0].Field.HasAbsoluteLimit;

    /// <summary>Begins a step.</summary>
    /// <param name="draft">The beam.</param>
    /// <param name="gate">That of its path.</param>
    /// <param name="band">What its signal takes up.</param>
    /// <param name="unit">Its full-drive weight.</param>
    /// <param name="inNulls">The responses that its nulls have brought to zero.</param>
    public void Begin(Draft draft, ZoneGate gate, FrequencyBand band, double unit, IReadOnlyList<Complex[]> inNulls)
    {
        _draft = draft;
        _gate = gate;
        _band = band;
        _leastFullDrive = draft.LeastFullDriveWeight / unit;
        TurnedDown = null;
        draft.Weights.CopyTo(_free, 0);
        ComplexVectors.Scale(_free, 1 / unit);
        _free.CopyTo(Drives, 0);
        for (var element = 0; element < _free.Length; element++)
        {
            _isMovable[element] = _isUsed[element] && !(draft.IsPhaseOnly && _free[element] == 0);
        }

        _projection.Begin(draft, inNulls);
        foreach (var frequencyHz in gate.FrequenciesOver(band))
        {
            var field = gate.FieldAt(frequencyHz, draft.Cancellation);
            field.Plan(draft.Cancellation);
            PeakSearch.RoomFor(field.Sphere(draft.Cancellation));
            _projection.Watch(field);
        }
    }

    /// <summary>The beam's RMS field over the limits, or 0 if it is not to be damped. A pattern with no aim is wanted for its shape.</summary>
    public double Crowding() => _draft.IsPhaseOnly || _draft.Aims.Count < _draft.Command.Beams.Count ? 0 : _projection.CrowdingOf(_free);

    /// <summary>Lowers all the lobes of a crowded beam at once, and says whether that is likely to be enough.</summary>
    public bool Damp()
    {
        _projection.Start(_free, _isMovable);
        var isEnough = _projection.Damp();
        _projection.Weights.CopyTo(Drives, 0);
        return isEnough;
    }

    /// <summary>Reads the <see cref="Drives"/> over the zones, where the draft's codes are theirs and give <paramref name="actual"/>.</summary>
    public void Read(Complex[] actual)
    {
        FollowChannels(actual);
        _projection.Read(Drives, fullDrive: double.PositiveInfinity, Tightening(rooms: 1));
    }

    /// <summary>Whether one sample of what was read shows that the codes fail, wherever their peak may be. It saves asking the gate.</summary>
    public bool SurelyBreaks(Complex[] actual)
    {
        var watch = _projection.Watches[^1];
        return _gate.SurelyBreaks(watch.Field, DrivesAt(watch, actual), watch.Meter.Suspect());
    }

    /// <summary>False where the field towards an aim is nearly all that the drives can give, so that no search would find much more.</summary>
    public bool MayPeakElsewhere(Complex[] actual)
    {
        const double NearlyAll = 0.85;
        var watch = _projection.Watches[_projection.Watches.Length / 2];
        return watch.PeakAtAims(actual) < NearlyAll * PeakSearch.Highest(watch.Field, actual);
    }

    /// <summary>The drive that stands for 0 dB.</summary>
    public double FindFullDrive() => Math.Max(_leastFullDrive, _draft.Quantizer.LargestDrive(Drives));

    /// <summary>Shapes the weights that were read, or refuses. Phases alone are left to the repairs, which start from what the chips give.</summary>
    public void Shape(bool isDamped)
    {
        if (_draft.IsPhaseOnly)
        {
            return;
        }

        if (!isDamped)
        {
            _projection.Start(_free, _isMovable);
        }

        var largestChange = Units.DbToAmplitude(RefuseLossDb);
        if (!_projection.Press(fullDrive: double.PositiveInfinity, Tightening(rooms: 1), largestChange, isExact: false, isRead: true))
        {
            throw TooCostly(_projection.Worst(_free, fullDrive: double.PositiveInfinity, tightening: 1).Zone);
        }

        _projection.Weights.CopyTo(Drives, 0);
        if (HasAbsoluteLimit)
        {
            TurnDown();
        }
    }

    /// <summary>Makes up for what the rounding has put back into the zones. False if that cannot be done.</summary>
    /// <param name="actual">What the draft's codes give, which it takes over.</param>
    /// <param name="fullDrive">The drive that stood for 0 dB in them.</param>
    /// <param name="repair">How many there have been before.</param>
    public bool Repair(Complex[] actual, double fullDrive, int repair)
    {
        FollowChannels(actual);
        actual.CopyTo(_elsewhere, 0);
        ComplexVectors.Scale(_elsewhere, fullDrive);
        _leastFullDrive = _draft.IsPhaseOnly ? 0 : fullDrive;
        return _draft.IsPhaseOnly ? Rephase(_elsewhere, Tightening(1 + repair)) : Reweigh(_elsewhere, fullDrive, repair);
    }

    /// <summary>The refusal of a beam that has lost too much, in the name of the zone that it broke worst.</summary>
    public InvalidInputException TooCostly() => TooCostly(_projection.Worst(_free, fullDrive: 1, tightening: 1).Zone);

    private static InvalidInputException TooCostly(KeepOutZone zone) =>
        ZoneGate.Refusal(
            zone,
            "beams",
            Invariant(
                $"holding the keep-out zone \"{zone.Name}\" to {ZoneGate.LimitOf(zone)} would take over {RefuseLossDb} dB from this beam; "
            ) + "point farther from it."
        );

    private double Tightening(int rooms) => ZoneGate.TighteningOver(_band) * Units.DbToAmplitude(-RoomDb * rooms);

    /// <summary>
    /// Deeper shaping lets an absolute limit be met with more drive, but makes the largest weight larger, which takes drive away. The most
    /// EIRP is where the two meet.
    /// </summary>
    private void TurnDown()
    {
        var tightening = Tightening(rooms: 1);
        var freeDrive = FindFullDrive();
        var (excess, cause) = _projection.Worst(Drives, freeDrive, tightening);
        if (excess <= 1 || cause.MaxEirpDbm is null)
        {
            return;
        }

        // A change as large as the beam itself is too much to make for the sake of drive alone.
        var largestChange = 1 + _projection.RelativeChange;
        var (low, high) = (freeDrive, freeDrive * excess);
        while (Units.AmplitudeToDb(high / low) > DriveToleranceDb)
        {
            var middle = Math.Sqrt(low * high);
            var isMet = _projection.Press(middle, tightening, largestChange, isExact: false);
            var enough = isMet ? Math.Max(middle, _draft.Quantizer.LargestDrive(_projection.Weights)) : double.PositiveInfinity;
            if (enough < high)
            {
                _projection.Weights.CopyTo(Drives, 0);
                high = enough;
            }

            // The cuts so far hold for any tighter limit, so only a trial that went too deep has to start again.
            if (enough > middle)
            {
                low = middle;
                _projection.Start(_free, _isMovable);
            }
        }

        _leastFullDrive = high;
        TurnedDown = (cause, Units.AmplitudeToDb(high / freeDrive));
    }

    /// <summary>
    /// Starts from what the chips really do. The strongest channels have the coarsest steps, and the weakest cannot go lower, so those stay
    /// as they are and the rest make up for them. Each repair of a cycle leaves more of them alone.
    /// </summary>
    private bool Reweigh(Complex[] actual, double fullDrive, int repair)
    {
        var tightening = Tightening(rooms: 1 + (repair / RepairsPerCycle));
        var strongest = fullDrive * Math.Pow(FineDriveRatio, repair % RepairsPerCycle);
        for (var element = 0; element < actual.Length; element++)
        {
            var isAtLeast = _draft.Codes[element].AttenuationCode == solver.Channels[element].SafeCodes.AttenuationCode;
            _isFine[element] = _isMovable[element] && actual[element].Power() < strongest * strongest && !isAtLeast;
        }

        _projection.Start(actual, _isFine);
        if (!_projection.Press(fullDrive, tightening, FineChange, isExact: true))
        {
            _projection.Start(actual, _isMovable);
            if (!_projection.Press(fullDrive, tightening, largestChange: 1, isExact: true))
            {
                return false;
            }
        }

        // The chips' drives have the offsets in them, and the rounding will add those again.
        for (var element = 0; element < actual.Length; element++)
        {
            Drives[element] = _isUsed[element] ? _projection.Weights[element] - (fullDrive * (_draft.LeakOffsets?[element] ?? 0)) : 0;
        }

        return true;
    }

    /// <summary>The same by phase alone, which takes many short steps.</summary>
    private bool Rephase(Complex[] turned, double tightening)
    {
        for (var step = 0; step < MaxPhaseSteps; step++)
        {
            _projection.Start(turned, _isMovable);
            _projection.Press(fullDrive: 1, tightening, PhaseStepRad, isExact: true, isRead: step > 0);
            var shortening = Math.Min(1, PhaseStepRad / _projection.RelativeChange);
            for (var element = 0; element < turned.Length; element++)
            {
                var before = turned[element];
                turned[element] = InPhaseWith(before + (shortening * (_projection.Weights[element] - before)), before);
            }

            if (_projection.Meets(turned, fullDrive: 1, tightening))
            {
                for (var element = 0; element < turned.Length; element++)
                {
                    Drives[element] = InPhaseWith(turned[element], Drives[element]);
                }

                return true;
            }
        }

        return false;
    }

    private static Complex InPhaseWith(Complex model, Complex value) =>
        model == 0 ? value : model * Math.Sqrt(value.Power() / model.Power());

    /// <summary>At another frequency, a channel with the same codes may have another gain.</summary>
    private void FollowChannels(Complex[] actual)
    {
        foreach (var watch in _projection.Watches)
        {
            if (watch.Field.Response.FrequencyHz != _draft.FrequencyHz)
            {
                watch.Follow(DrivesAt(watch, actual), actual);
            }
        }
    }

    /// <summary>What the draft's codes give at a watch's frequency, where they give <paramref name="actual"/> at its own.</summary>
    private Complex[] DrivesAt(ZoneWatch watch, Complex[] actual)
    {
        var frequencyHz = watch.Field.Response.FrequencyHz;
        if (frequencyHz == _draft.FrequencyHz)
        {
            return actual;
        }

        _gate.FillDrives(_draft.Codes, frequencyHz, _elsewhere);
        return _elsewhere;
    }
}
