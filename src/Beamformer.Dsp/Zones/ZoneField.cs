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

/// <summary>
/// The array's response all over the zones of one path, at one frequency. Making one is slow; using it is quick, and safe from several
/// threads. Its fields are on a scale on which an element's peak is about 1.
/// </summary>
internal sealed class ZoneField
{
    /// <summary>How many standard deviations of the calibration's errors are kept clear of a limit.</summary>
    public const double Deviations = 2;

    private const long MaxValues = 40_000_000;

    // An element's own pattern adds about this to the degree of the array's field.
    private const double ElementDegree = 2;

    // Of the grid on which the peak is first looked for.
    private const double PeakStepRad = 1.2;

    private const double CellRad = 1.3;

    private readonly AntennaArray _array;
    private readonly int _vectorBits;
    private readonly PowerBudget? _budget;
    private DirectionRows? _sphere;

    public ZoneField(
        AntennaArray array,
        IReadOnlyList<KeepOutZone> zones,
        StatedErrors? errors,
        double frequencyHz,
        int vectorBits,
        CancellationToken cancellation
    )
    {
        _array = array;
        _vectorBits = vectorBits;
        Errors = errors;
        Response = new ArrayResponse(array, frequencyHz, Polarization.Theta);
        Scale = Response.ElementPeak() is > 0 and var peak ? 1 / peak : 1;
        Degree = array.ExtentBetaA(frequencyHz) + ElementDegree + (array.Imported is null ? array.Element.Narrowness : 0);
        _budget = array.Rf is { ElementPowerDbm: not null } rf ? new PowerBudget(rf, array, frequencyHz, drivePower: 1) : null;

        var samples = new List<ZoneSample>();
        var sampled = new List<SampledZone>();
        foreach (var zone in zones.Cancellable(cancellation))
        {
            var shape = new ZoneShape(zone, array.Mounting, Deviations * (errors?.PointingDeg ?? 0));
            var first = samples.Count;
            samples.AddRange(ZoneSamples.Of(shape, ZoneSamples.StepDeg(Degree)));
            RequireRoom(samples.Count);
            var ofPeak = zone.MaxDb is { } maxDb ? Units.DbToAmplitude(maxDb) : double.PositiveInfinity;
            sampled.Add(new SampledZone(zone, shape, first, samples.Count - first, ofPeak, LimitAtFullDrive(zone)));
        }

        Zones = [.. sampled];
        Rises = [.. samples.Select(sample => (float)sample.Rise)];
        Rows = new DirectionRows(Response, array, [.. samples.Select(sample => sample.Direction)], Scale, vectorBits, cancellation);
        Corners = HorizonCorners.Of(array, Response, Scale, Rows.Directions, ZoneSamples.StepDeg(Degree));
        Cells = CellsOf(Rows.Directions, CellRad / Degree);
        UnseenErrors = errors is null ? [] : [.. Rows.Directions.Select(direction => (float)errors.Unseen(direction))];
        HasUnseenErrors = UnseenErrors.Any(error => error > 0);
    }

    public ArrayResponse Response { get; }

    /// <summary>From <see cref="Response"/> to this one's scale.</summary>
    public double Scale { get; }

    /// <summary>The highest degree that counts in the field.</summary>
    public double Degree { get; }

    public ImmutableArray<SampledZone> Zones { get; }

    public DirectionRows Rows { get; }

    /// <summary>Each sample's <see cref="ZoneSample.Rise"/>.</summary>
    public float[] Rises { get; }

    /// <summary>For each sample, the number of a small patch of the sphere, across which the field changes little.</summary>
    public int[] Cells { get; }

    public HorizonCorners? Corners { get; }

    public StatedErrors? Errors { get; }

    /// <summary>Each sample's <see cref="StatedErrors.Unseen"/>.</summary>
    public float[] UnseenErrors { get; }

    public bool HasUnseenErrors { get; }

    public long SizeBytes => Rows.Matrix.SizeBytes + (_sphere?.Matrix.SizeBytes ?? 0);

    /// <summary>The response on a coarse grid of the whole sphere, which only a pattern with no known peak needs.</summary>
    public DirectionRows Sphere(CancellationToken cancellation)
    {
        if (_sphere is null)
        {
            // An icosahedron's edge spans 1.1 rad.
            var subdivisions = (int)Math.Ceiling(1.2 * Degree / PeakStepRad);
            RequireRoom((10L * subdivisions * subdivisions) + 2);
            _sphere = new DirectionRows(Response, _array, [.. GeodesicSphere.Directions(subdivisions)], Scale, _vectorBits, cancellation);
        }

        return _sphere;
    }

    /// <summary>The EIRP of a field of drives whose 0 dB is 1, if the array's power is known.</summary>
    public double? EirpDbm(double field) => _budget?.EirpDbm(Units.FlooredDb(field / (Scale * _array.Count)));

    private static int[] CellsOf(Direction[] directions, double size)
    {
        var numbers = new Dictionary<Vector3D, int>();
        return Array.ConvertAll(directions, direction =>
        {
            var place = 1 / size * direction.Unit;
            var corner = new Vector3D(Math.Round(place.X), Math.Round(place.Y), Math.Round(place.Z));
            numbers.TryAdd(corner, numbers.Count);
            return numbers[corner];
        });
    }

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
            directions * _array.Count * (_array.IsPolarised ? 2 : 1) <= MaxValues,
            "frequencyHz",
            $"at {FrequencyText.Format(Response.FrequencyHz)} the array is too many wavelengths across for its keep-out zones to be checked; "
                + "use a lower frequency, or smaller zones."
        );
}
