using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Zones;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Judges codes against the keep-out zones of one path, whatever made them. Safe to use from several threads.</summary>
internal sealed class ZoneGate
{
    // The phase across the array moves by this between the frequencies of a band, and a lobe rises by less than this between them.
    private const double BandStepRad = 0.5;
    private const double BandRiseDb = 0.3;

    // A band is an object, so steps share those that were used lately.
    private static readonly BoundedCache<(double Hz, double WidthHz), FrequencyBand> Bands = new(long.MaxValue, _ => 0);

    [ThreadStatic]
    private static ConditionalWeakTable<ZoneGate, Desk>? _desks;

    private readonly BeamSolver _solver;
    private readonly SignalPath _path;
    private readonly StatedErrors? _errors;
    private readonly BoundedCache<double, ZoneField> _fields = new(maxBytes: 128 << 20, field => field.SizeBytes);
    private readonly BoundedCache<FrequencyBand, double[]> _frequencies = new(maxBytes: 1 << 20, list => sizeof(double) * list.Length);

    // A calibration knows nothing of these but that they may radiate.
    private readonly int[] _unknown;

    /// <summary>The solver is that of the path.</summary>
    public ZoneGate(BeamSolver solver, SignalPath path)
    {
        _solver = solver;
        _path = path;
        var other = path == SignalPath.Transmit ? ZonePaths.Receive : ZonePaths.Transmit;
        Zones = [.. solver.Array.KeepOut.Where(zone => zone.Path != other)];
        _errors = Zones.Count == 0 ? null : StatedErrorsOf(solver);
        _unknown = [.. solver.Array.Unused.Where(element => solver.Channels[element].Calibration is { IsSilent: true, IsDead: false })];
    }

    /// <summary>Those that bind its path.</summary>
    public IReadOnlyList<KeepOutZone> Zones { get; }

    /// <summary>How many times it has had to sample the zones at a frequency.</summary>
    public long FieldsMade => _fields.MadeCount;

    private Desk DeskOfThisThread => (_desks ??= []).GetValue(this, static gate => new Desk(gate._solver.Array.Count));

    /// <summary>The frequencies that a command's signal takes up.</summary>
    public static FrequencyBand BandOf(BeamCommand command, double frequencyHz)
    {
        var widthHz = command.BandwidthHz ?? 0;
        return Bands.Find((frequencyHz, widthHz)) ?? MakeBand(frequencyHz, widthHz);
    }

    /// <summary>What every limit is multiplied by, for what may lie between the frequencies of a band.</summary>
    public static double TighteningOver(FrequencyBand band) => band.MinHz == band.MaxHz ? 1 : Units.DbToAmplitude(-BandRiseDb);

    public static InvalidInputException Refusal(KeepOutZone zone, string place, string problem) =>
        new(place, problem) { Obstacle = new Obstacle { Zone = zone.Name } };

    public static string LimitOf(KeepOutZone zone) =>
        zone switch
        {
            { MaxEirpDbm: null } => Invariant($"{zone.MaxDb:0.##} dB"),
            { MaxDb: null } => Invariant($"{zone.MaxEirpDbm:0.##} dBm of EIRP"),
            _ => Invariant($"{zone.MaxDb:0.##} dB and {zone.MaxEirpDbm:0.##} dBm of EIRP"),
        };

    /// <summary>Like the next, this allocates nothing if it has been asked the same lately.</summary>
    public ReadOnlySpan<double> FrequenciesOver(FrequencyBand band) => _frequencies.Find(band) ?? ListFrequencies(band);

    public ZoneField FieldAt(double frequencyHz, CancellationToken cancellation) =>
        _fields.Find(frequencyHz) ?? MakeField(frequencyHz, cancellation);

    /// <summary>What some codes give, at a frequency for which the channels' states need not have been tabulated.</summary>
    public void FillDrives(ReadOnlySpan<ChannelCodes> codes, double frequencyHz, Span<Complex> drives)
    {
        for (var element = 0; element < drives.Length; element++)
        {
            drives[element] = _solver.Channels[element].Response(codes[element], frequencyHz);
        }
    }

    /// <summary>Whether the codes are the safe ones, which is the least that the array can radiate and so always allowed.</summary>
    public bool IsSafe(ReadOnlySpan<ChannelCodes> codes)
    {
        for (var element = 0; element < codes.Length; element++)
        {
            if (codes[element] != _solver.Channels[element].SafeCodes)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Refuses codes that break a zone's limit anywhere in a band.</summary>
    /// <param name="codes">The frame.</param>
    /// <param name="band">Where its carrier may be.</param>
    /// <param name="aims">Where its peak is likely to be, which only saves the search.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Check(ReadOnlySpan<ChannelCodes> codes, FrequencyBand band, IReadOnlyList<Direction> aims, CancellationToken cancellation)
    {
        if (Zones.Count == 0 || IsSafe(codes))
        {
            return;
        }

        RequireUnknownOff(codes);
        if (Breach(codes, band, aims, cancellation) is { } breach)
        {
            throw Refusal(breach.Zone, "", $"This frame would break the keep-out zone \"{breach.Zone.Name}\": {Describe(breach)}.");
        }
    }

    /// <summary>
    /// Whether a draft's codes keep every limit all over a band. Without <paramref name="searchesPeak"/> they are held to their field towards
    /// the aims, which is stricter.
    /// </summary>
    public bool Passes(Draft draft, FrequencyBand band, bool searchesPeak) =>
        Passes(draft.Codes, band, draft.Aims, draft, searchesPeak, draft.Cancellation);

    /// <summary>Whether drives break a limit at one sample, even if their peak is as high as their norm allows. The field must be planned.</summary>
    public bool SurelyBreaks(ZoneField field, Complex[] drives, int sample)
    {
        var meter = DeskOfThisThread.Meter;
        meter.Load(field, drives);
        meter.SetLimits(PeakSearch.Highest(field, drives), fullDrive: 1, tightening: 1);
        return meter.ExcessAt(sample) > 1;
    }

    /// <summary>The level in the zone that is broken worst at the first frequency where any is, or null if none is.</summary>
    public ZoneLevel? Breach(
        ReadOnlySpan<ChannelCodes> codes,
        FrequencyBand band,
        IReadOnlyList<Direction> aims,
        CancellationToken cancellation
    ) => Passes(codes, band, aims, draft: null, searchesPeak: true, cancellation) ? null : WorstLevelOn(DeskOfThisThread);

    /// <summary>Each zone's level, at the frequency where its margin is least.</summary>
    public ZoneLevel[] Levels(
        ReadOnlySpan<ChannelCodes> codes,
        FrequencyBand band,
        IReadOnlyList<Direction> aims,
        CancellationToken cancellation
    )
    {
        if (Zones.Count == 0)
        {
            return [];
        }

        var desk = DeskOfThisThread;
        var levels = new List<ZoneLevel>();
        foreach (var frequencyHz in FrequenciesOver(band))
        {
            Load(desk, codes, band, frequencyHz, cancellation);
            desk.Peak = PeakAmong(aims, desk);
            SearchPeak(desk, cancellation);
            desk.Meter.SetLimits(desk.Peak, fullDrive: 1, TighteningOver(band));
            levels.AddRange(desk.Meter.Field.Zones.Select(zone => LevelOf(desk, zone)));
        }

        return [.. levels.GroupBy(level => level.Zone.Name).Select(ofZone => ofZone.MinBy(level => level.MarginDb)!)];
    }

    /// <summary>What is radiated where, against the limit.</summary>
    public string Describe(ZoneLevel level)
    {
        var eirp = level.Zone.MaxEirpDbm is null ? "" : Invariant($" ({level.EirpDbm:0.0} dBm)");
        return Invariant($"at {FrequencyText.Format(level.FrequencyHz)} it reaches {level.LevelDb:0.0} dB{eirp} ")
            + $"towards {PlaceOf(level.Direction)}, "
            + Invariant($"which with the margin for errors is {-level.MarginDb:0.0#} dB over the limit of {LimitOf(level.Zone)}");
    }

    public string PlaceOf(Direction direction)
    {
        // Adding 0 turns a negative zero into a plain one.
        var (azimuthDeg, elevationDeg) = _solver.Array.Mounting.ToAzimuthElevation(direction);
        return Invariant($"azimuth {Math.Round(azimuthDeg, 1) % 360}°, elevation {Math.Round(elevationDeg, 1) + 0.0}°");
    }

    private static FrequencyBand MakeBand(double hz, double widthHz) =>
        Bands.Get((hz, widthHz), () => new FrequencyBand(hz - (widthHz / 2), hz + (widthHz / 2)), CancellationToken.None);

    private static double PeakAmong(IReadOnlyList<Direction> aims, Desk desk)
    {
        var peak = 0.0;
        for (var aim = 0; aim < aims.Count; aim++)
        {
            peak = Math.Max(peak, PeakSearch.At(desk.Meter.Field, desk.Drives, aims[aim]));
        }

        return peak;
    }

    private static double PeakAtAimsOf(Draft draft, Desk desk)
    {
        var peak = 0.0;
        for (var aim = 0; aim < draft.Aims.Count; aim++)
        {
            peak = Math.Max(peak, PeakSearch.Along(desk.Meter.Field, desk.Drives, draft.TowardsAim(aim)));
        }

        return peak;
    }

    private static void SearchPeak(Desk desk, CancellationToken cancellation) =>
        desk.Peak = Math.Max(desk.Peak, PeakSearch.Find(desk.Meter.Field, desk.Drives, cancellation).Amplitude);

    private static bool IsUnderLimits(Desk desk, FrequencyBand band)
    {
        desk.Meter.SetLimits(desk.Peak, fullDrive: 1, TighteningOver(band));
        desk.Meter.Sweep();
        return desk.Meter.Passes();
    }

    private static StatedErrors? StatedErrorsOf(BeamSolver solver)
    {
        if (solver.Channels.All(channel => channel.Calibration is null))
        {
            return null;
        }

        // A measured pattern error includes the gain's, on the average.
        var accuracy = solver.Accuracy;
        double ErrorOf(Channel channel) =>
            double.Hypot(Math.Max(channel.Calibration?.Uncertainty ?? 0, accuracy?.PatternError ?? 0), accuracy?.ChipError ?? 0);

        return new StatedErrors(
            [.. solver.Channels.Select(ErrorOf)],
            accuracy?.FloorError ?? 0,
            accuracy?.PointingErrorDeg ?? 0,
            solver.Coverage?.ExtraErrors() ?? (_ => 0)
        );
    }

    private void RequireUnknownOff(ReadOnlySpan<ChannelCodes> codes)
    {
        foreach (var element in _unknown)
        {
            if (codes[element].AttenuationCode != _solver.Channels[element].SafeCodes.AttenuationCode)
            {
                throw Refusal(
                    Zones[0],
                    "",
                    $"This frame drives element {element}, of which the calibration knows nothing, so it cannot be checked against the "
                        + $"keep-out zone \"{Zones[0].Name}\". Leave that element out."
                );
            }
        }
    }

    /// <summary>Each thread's last frame that passed is remembered. A draft only saves working out the responses towards its aims again.</summary>
    private bool Passes(
        ReadOnlySpan<ChannelCodes> codes,
        FrequencyBand band,
        IReadOnlyList<Direction> aims,
        Draft? draft,
        bool searchesPeak,
        CancellationToken cancellation
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, _solver.Array.Count, nameof(codes));
        var desk = DeskOfThisThread;
        if (Zones.Count == 0 || desk.HasPassed(codes, band))
        {
            return true;
        }

        foreach (var frequencyHz in FrequenciesOver(band))
        {
            Load(desk, codes, band, frequencyHz, cancellation);
            desk.Peak = draft?.FrequencyHz == frequencyHz ? PeakAtAimsOf(draft, desk) : PeakAmong(aims, desk);
            if (aims.Count > 0 && IsUnderLimits(desk, band))
            {
                continue;
            }

            if (!searchesPeak)
            {
                return false;
            }

            SearchPeak(desk, cancellation);
            if (!IsUnderLimits(desk, band))
            {
                return false;
            }
        }

        desk.NotePassed(codes, band);
        return true;
    }

    private double[] ListFrequencies(FrequencyBand band) =>
        _frequencies.Get(
            band,
            () => FieldFit.BandSamples(_solver.Array, band.MiddleHz, band.MaxHz - band.MinHz, BandStepRad),
            CancellationToken.None
        );

    private ZoneField MakeField(double frequencyHz, CancellationToken cancellation) =>
        _fields.Get(
            frequencyHz,
            () => new ZoneField(_solver.Array, Zones, _errors, LeaksAt(frequencyHz), frequencyHz, _solver.VectorBits, cancellation),
            cancellation
        );

    /// <summary>By element, the amplitude that comes out at a phase which nobody knows.</summary>
    private double[] LeaksAt(double frequencyHz)
    {
        var leaks = new double[_solver.Array.Count];
        foreach (var element in _unknown)
        {
            var channel = _solver.Channels[element];
            leaks[element] = channel.Attenuation.Response(channel.SafeCodes.AttenuationCode, frequencyHz).Magnitude;
        }

        return leaks;
    }

    private void Load(Desk desk, ReadOnlySpan<ChannelCodes> codes, FrequencyBand band, double frequencyHz, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var field = FieldAt(frequencyHz, cancellation);

        // Where beams are steered, the states are in tables already.
        if (band.MinHz == band.MaxHz && field.Sketch is not null)
        {
            _solver.QuantizerAt(frequencyHz, cancellation).FillDrives(codes, desk.Drives);
        }
        else
        {
            FillDrives(codes, frequencyHz, desk.Drives);
        }

        desk.Meter.Load(field, desk.Drives);
    }

    /// <summary>For the frame that has just failed.</summary>
    private ZoneLevel WorstLevelOn(Desk desk) => LevelOf(desk, desk.Meter.ZoneOf(desk.Meter.Worst()));

    private ZoneLevel LevelOf(Desk desk, SampledZone zone)
    {
        var meter = desk.Meter;
        var samples = Enumerable.Range(zone.First, zone.Count);
        var strongest = samples.MaxBy(meter.AmplitudeAt);
        var amplitude = meter.AmplitudeAt(strongest);
        return new ZoneLevel
        {
            Zone = zone.Zone,
            LevelDb = Math.Min(0, Units.FlooredDb(amplitude / Math.Max(desk.Peak, double.Epsilon))),
            EirpDbm = _path == SignalPath.Transmit ? meter.Field.EirpDbm(amplitude) : null,
            Direction = meter.Field.Rows.Directions[strongest],
            FrequencyHz = meter.Field.Response.FrequencyHz,
            MarginDb = -Units.FlooredDb(samples.Max(meter.ExcessAt)),
        };
    }

    /// <summary>One thread's buffers for one gate, and the last frame that passed there.</summary>
    private sealed class Desk(int elements)
    {
        private readonly ChannelCodes[] _passedCodes = new ChannelCodes[elements];
        private FrequencyBand? _passedBand;

        public ZoneMeter Meter { get; } = new(elements);

        public Complex[] Drives { get; } = new Complex[elements];

        /// <summary>The strongest field of those drives that has been found.</summary>
        public double Peak { get; set; }

        public bool HasPassed(ReadOnlySpan<ChannelCodes> codes, FrequencyBand band) =>
            _passedBand == band && MemoryMarshal.AsBytes(codes).SequenceEqual(MemoryMarshal.AsBytes(_passedCodes.AsSpan()));

        public void NotePassed(ReadOnlySpan<ChannelCodes> codes, FrequencyBand band)
        {
            codes.CopyTo(_passedCodes);
            _passedBand = band;
        }
    }
}
