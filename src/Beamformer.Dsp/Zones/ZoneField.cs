using System.Collections.Immutable;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Zones;

/// <summary>A zone's part of a <see cref="ZoneField"/>.</summary>
/// <param name="Zone">As it is configured.</param>
/// <param name="Shape">Grown by the calibration's pointing error.</param>
/// <param name="First">Its first sample.</param>
/// <param name="Count">How many it has.</param>
/// <param name="OfPeak">Its limit as a share of the peak's amplitude, or infinity.</param>
/// <param name="AtFullDrive">Its limit on the field of drives whose 0 dB is 1, or infinity.</param>
internal sealed record SampledZone(KeepOutZone Zone, ZoneShape Shape, int First, int Count, double OfPeak, double AtFullDrive);

/// <summary>A run of one zone's samples that lie close together. It is a whole number of cells.</summary>
internal readonly record struct ZonePatch(int Zone, int First, int Count);

/// <summary>
/// The array's response all over the zones of one path, at one frequency. Making one is slow; using it is quick, and safe from several
/// threads. Its fields are on a scale on which an element's peak is about 1.
/// </summary>
internal sealed class ZoneField
{
    /// <summary>How many standard deviations of the calibration's errors are kept clear of a limit.</summary>
    public const double Deviations = 2;

    public const int LongestPatch = 256;

    private const long MaxValues = 40_000_000;

    // An element's own pattern adds about this to the degree of the array's field.
    private const double ElementDegree = 2;

    // Of the grid on which the peak is first looked for.
    private const double PeakStepRad = 1.2;

    // The more elements there are, the more each of a patch's shapes costs, and the larger a patch pays.
    private const int ShortestPatch = 64;
    private const int FewElements = 200;

    private readonly int _vectorBits;
    private readonly PowerBudget? _budget;
    private DirectionRows? _sphere;

    public ZoneField(
        AntennaArray array,
        IReadOnlyList<KeepOutZone> zones,
        StatedErrors? errors,
        double[] leaks,
        double frequencyHz,
        int vectorBits,
        CancellationToken cancellation
    )
    {
        Array = array;
        _vectorBits = vectorBits;
        PatchLength = array.Count <= FewElements ? ShortestPatch : LongestPatch;

        // The two hands only change in phase from one frame to another, so neither has a pole that would raise a patch's rank.
        Response = new ArrayResponse(array, frequencyHz, Polarization.Rhcp);
        Scale = Response.ElementPeak() is > 0 and var peak ? 1 / peak : 1;
        Degree = array.ExtentBetaA(frequencyHz) + ElementDegree + (array.Imported is null ? array.Element.Narrowness : 0);
        _budget = array.Rf is { ElementPowerDbm: not null } rf ? new PowerBudget(rf, array, frequencyHz, drivePower: 1) : null;

        var samples = new List<ZoneSample>();
        var sampled = new List<SampledZone>();
        foreach (var zone in zones.Cancellable(cancellation))
        {
            var shape = new ZoneShape(zone, array.Mounting, Deviations * (errors?.PointingDeg ?? 0));
            var first = samples.Count;
            ZoneSample[] ofZone = [.. ZoneSamples.Of(shape, ZoneSamples.StepDeg(Degree))];
            RequireRoom(first + ofZone.Length);
            samples.AddRange(SampleOrder.Of(ofZone, PatchLength));
            var ofPeak = zone.MaxDb is { } maxDb ? Units.DbToAmplitude(maxDb) : double.PositiveInfinity;
            sampled.Add(new SampledZone(zone, shape, first, samples.Count - first, ofPeak, LimitAtFullDrive(zone)));
        }

        Zones = [.. sampled];
        Rises = [.. samples.Select(sample => (float)sample.Rise)];
        Rows = new SampleRows(Response, array, [.. samples.Select(sample => sample.Direction)], Scale, vectorBits, cancellation);
        Corners = HorizonCorners.Of(array, Response, Scale, Rows.Directions, ZoneSamples.StepDeg(Degree));
        Errors = errors is null ? null : new ErrorAllowance(Rows, errors, leaks);
        Patches = [.. Zones.SelectMany(PatchesOf)];
        ZoneOfCells = [.. Zones.SelectMany((zone, index) => Enumerable.Repeat(index, zone.Count / SampleOrder.Cell))];
        HasAbsoluteLimit = Zones.Any(zone => double.IsFinite(zone.AtFullDrive));
    }

    public AntennaArray Array { get; }

    public ArrayResponse Response { get; }

    /// <summary>From <see cref="Response"/> to this one's scale.</summary>
    public double Scale { get; }

    /// <summary>The highest degree that counts in the field.</summary>
    public double Degree { get; }

    public ImmutableArray<SampledZone> Zones { get; }

    public bool HasAbsoluteLimit { get; }

    public SampleRows Rows { get; }

    /// <summary>Each sample's <see cref="ZoneSample.Rise"/>.</summary>
    public float[] Rises { get; }

    /// <summary>How many runs of <see cref="SampleOrder.Cell"/> samples there are.</summary>
    public int Cells => ZoneOfCells.Length;

    /// <summary>By cell, its place in <see cref="Zones"/>.</summary>
    public int[] ZoneOfCells { get; }

    /// <summary>Only the last patch of a zone may be shorter.</summary>
    public int PatchLength { get; }

    public ZonePatch[] Patches { get; }

    public HorizonCorners? Corners { get; }

    /// <summary>Null with no calibration.</summary>
    public ErrorAllowance? Errors { get; }

    /// <summary>Null until it has been planned.</summary>
    public ZoneSketch? Sketch { get; private set; }

    public ZoneDamping? Damping { get; private set; }

    public long SizeBytes =>
        (Damping?.SizeBytes ?? 0) + Rows.SizeBytes + (Errors?.SizeBytes ?? 0) + (Sketch?.SizeBytes ?? 0) + (_sphere?.Matrix.SizeBytes ?? 0);

    /// <summary>Makes all that steering may need. For codes that are only checked, that would cost more than it saves.</summary>
    public void Plan(CancellationToken cancellation)
    {
        if (Sketch is not null)
        {
            return;
        }

        Sphere(cancellation);
        Damping = ZoneDamping.For(this, _vectorBits, cancellation);
        Sketch = new ZoneSketch(this, _vectorBits, cancellation);
    }

    /// <summary>The response on a coarse grid of the whole sphere, on which a peak is looked for.</summary>
    public DirectionRows Sphere(CancellationToken cancellation)
    {
        if (_sphere is null)
        {
            // An icosahedron's edge spans 1.1 rad.
            var subdivisions = (int)Math.Ceiling(1.2 * Degree / PeakStepRad);
            RequireRoom((10L * subdivisions * subdivisions) + 2);
            _sphere = new DirectionRows(Response, Array, [.. GeodesicSphere.Directions(subdivisions)], Scale, _vectorBits, cancellation);
        }

        return _sphere;
    }

    /// <summary>The EIRP of a field of drives whose 0 dB is 1, if the array's power is known.</summary>
    public double? EirpDbm(double field) => _budget?.EirpDbm(Units.FlooredDb(field / (Scale * Array.Count)));

    private IEnumerable<ZonePatch> PatchesOf(SampledZone zone, int index) =>
        Enumerable.Range(zone.First, zone.Count).Chunk(PatchLength).Select(samples => new ZonePatch(index, samples[0], samples.Length));

    private double LimitAtFullDrive(KeepOutZone zone)
    {
        if (zone.MaxEirpDbm is not { } maxEirpDbm)
        {
            return double.PositiveInfinity;
        }

        var ofUnitFieldDbm = EirpDbm(1)
            ?? throw new InvalidInputException("keepOut", $"the zone \"{zone.Name}\" limits the EIRP, which needs rf.elementPowerDbm.");
        return Units.DbToAmplitude(maxEirpDbm - ofUnitFieldDbm);
    }

    private void RequireRoom(long directions) =>
        Require.That(
            directions * Array.Count * (Array.IsPolarised ? 2 : 1) <= MaxValues,
            "frequencyHz",
            $"at {FrequencyText.Format(Response.FrequencyHz)} the array is too many wavelengths across for its keep-out zones to be checked; "
                + "use a lower frequency, or smaller zones."
        );
}
