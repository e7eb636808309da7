using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Zones;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Judges codes against the keep-out zones of one path, whatever made them. Safe to use from several threads.</summary>
internal sealed class ZoneGate
{
    // The phase across the array moves by this between the frequencies of a band, and a lobe rises by less than this between them.
    private const double BandStepRad = 0.5;
    private const double BandRiseDb = 0.3;

    private readonly BeamSolver _solver;
    private readonly SignalPath _path;
    private readonly StatedErrors? _errors;
    private readonly BoundedCache<double, ZoneField> _fields = new(maxBytes: 128 << 20, field => field.SizeBytes);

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

    /// <summary>The frequencies that a command's signal takes up.</summary>
    public static FrequencyBand BandOf(BeamCommand command, double frequencyHz) =>
        new(frequencyHz - ((command.BandwidthHz ?? 0) / 2), frequencyHz + ((command.BandwidthHz ?? 0) / 2));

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

    public double[] FrequenciesOver(FrequencyBand band) =>
        FieldFit.BandSamples(_solver.Array, band.MiddleHz, band.MaxHz - band.MinHz, BandStepRad);

    public ZoneField FieldAt(double frequencyHz, CancellationToken cancellation) =>
        _fields.Get(
            frequencyHz,
            () => new ZoneField(_solver.Array, Zones, _errors, frequencyHz, _solver.VectorBits, cancellation),
            cancellation
        );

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

    /// <summary>The level in the zone that is broken worst at the first frequency where any is, or null if none is.</summary>
    public ZoneLevel? Breach(
        ReadOnlySpan<ChannelCodes> codes,
        FrequencyBand band,
        IReadOnlyList<Direction> aims,
        CancellationToken cancellation
    )
    {
        foreach (var frequencyHz in Zones.Count == 0 ? [] : FrequenciesOver(band))
        {
            var (meter, drives) = Read(codes, frequencyHz, cancellation);
            var peak = PeakAmong(aims, meter.Field, drives);
            var worst = meter.Compare(peak, fullDrive: 1, TighteningOver(band));
            if (meter.Excesses[worst] > 1)
            {
                peak = Math.Max(peak, PeakSearch.Find(meter.Field, drives, cancellation).Amplitude);
                worst = meter.Compare(peak, fullDrive: 1, TighteningOver(band));
            }

            // Written so that a field which is not a number fails too.
            if (!(meter.Excesses[worst] <= 1))
            {
                return LevelOf(meter, meter.ZoneOf(worst), peak);
            }
        }

        return null;
    }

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

        var levels = new List<ZoneLevel>();
        foreach (var frequencyHz in FrequenciesOver(band))
        {
            var (meter, drives) = Read(codes, frequencyHz, cancellation);
            var peak = Math.Max(PeakAmong(aims, meter.Field, drives), PeakSearch.Find(meter.Field, drives, cancellation).Amplitude);
            meter.Compare(peak, fullDrive: 1, TighteningOver(band));
            levels.AddRange(meter.Field.Zones.Select(zone => LevelOf(meter, zone, peak)));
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

    /// <summary>By element, the amplitude that comes out at a phase which nobody knows.</summary>
    public double[] LeaksAt(double frequencyHz)
    {
        var leaks = new double[_solver.Array.Count];
        foreach (var element in _unknown)
        {
            var channel = _solver.Channels[element];
            leaks[element] = channel.Attenuation.Response(channel.SafeCodes.AttenuationCode, frequencyHz).Magnitude;
        }

        return leaks;
    }

    private static double PeakAmong(IReadOnlyList<Direction> aims, ZoneField field, Complex[] drives) =>
        aims.Select(aim => PeakSearch.At(field, drives, aim)).DefaultIfEmpty().Max();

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

    private (ZoneMeter Meter, Complex[] Drives) Read(ReadOnlySpan<ChannelCodes> codes, double frequencyHz, CancellationToken cancellation)
    {
        var meter = new ZoneMeter(FieldAt(frequencyHz, cancellation));
        var drives = _solver.DrivesOf([.. codes], frequencyHz);
        meter.Read(drives);
        meter.AllowForErrors(drives, LeaksAt(frequencyHz));
        return (meter, drives);
    }

    private ZoneLevel LevelOf(ZoneMeter meter, SampledZone zone, double peak)
    {
        var strongest = zone.First + TensorPrimitives.IndexOfMax(meter.Amplitudes.AsSpan(zone.First, zone.Count));
        var amplitude = meter.Amplitudes[strongest];
        return new ZoneLevel
        {
            Zone = zone.Zone,
            LevelDb = Math.Min(0, Units.FlooredDb(amplitude / Math.Max(peak, double.Epsilon))),
            EirpDbm = _path == SignalPath.Transmit ? meter.Field.EirpDbm(amplitude) : null,
            Direction = meter.Field.Rows.Directions[strongest],
            FrequencyHz = meter.Field.Response.FrequencyHz,
            MarginDb = -Units.FlooredDb(TensorPrimitives.Max<float>(meter.Excesses.AsSpan(zone.First, zone.Count))),
        };
    }
}
