using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>What a positioner turns.</summary>
internal enum MountKind
{
    /// <summary>It carries the probe round the array, in azimuth and elevation.</summary>
    Probe,

    /// <summary>The array stands on a turntable, and the probe stays.</summary>
    Azimuth,

    /// <summary>The array rolls about its +z axis, which lies level on a turntable, and the probe stays.</summary>
    RollOverAzimuth,
}

/// <summary>Between a positioner's angles and the probe's direction as the array sees it.</summary>
internal sealed class Mount
{
    private readonly Axis _first;
    private readonly Axis _second;

    public Mount(UrlOptions options)
    {
        Kind = options.Named<MountKind>("mount") ?? MountKind.Probe;
        string[] others = ["elevationSign", "elevationOffsetDeg", "probeElevationDeg", "rollSign", "rollOffsetDeg"];
        if (others.Except(OwnOptions).FirstOrDefault(key => options.Text(key) is not null) is { } stray)
        {
            throw new InvalidInputException(
                "",
                $"{stray} is not for mount={JsonFormat.NameOf(Kind)}, which takes {string.Join(" and ", OwnOptions)}."
            );
        }

        // Turning the array one way takes the probe the other way round it.
        var sense = Kind == MountKind.Probe ? 1 : -1;
        _first = Axis.Of(options, "azimuth", sense);
        _second = Kind switch
        {
            MountKind.Probe => Axis.Of(options, "elevation", sense),
            MountKind.RollOverAzimuth => Axis.Of(options, "roll", sense),
            _ => new Axis(0, options.Number("probeElevationDeg", -89, 89) ?? 0),
        };
    }

    public static string[] Options { get; } =
    ["mount", "azimuthSign", "azimuthOffsetDeg", "elevationSign", "elevationOffsetDeg", "probeElevationDeg", "rollSign", "rollOffsetDeg"];

    public MountKind Kind { get; }

    private string[] OwnOptions =>
        Kind switch
        {
            MountKind.Probe => ["elevationSign", "elevationOffsetDeg"],
            MountKind.Azimuth => ["probeElevationDeg"],
            _ => ["rollSign", "rollOffsetDeg"],
        };

    public Direction DirectionAt(Pose pose, Mounting mounting)
    {
        var firstDeg = _first.SeenDeg(pose.AzimuthDeg);
        var secondDeg = _second.SeenDeg(pose.ElevationDeg);
        return Kind == MountKind.RollOverAzimuth ? Direction.FromAngles(firstDeg, secondDeg) : mounting.ToDirection(firstDeg, secondDeg);
    }

    /// <summary>
    /// How far the room's axes across the line to the probe are turned from θ̂ towards φ̂. A probe that is carried round takes them along.
    /// </summary>
    public double TurnDegAt(Pose pose, Mounting mounting)
    {
        if (Kind == MountKind.Probe)
        {
            return 0;
        }

        // A quarter turn on from the probe is fixed in the room: downwards on a turntable, and level where the array rolls.
        var firstDeg = _first.SeenDeg(pose.AzimuthDeg);
        var secondDeg = _second.SeenDeg(pose.ElevationDeg);
        var across =
            Kind == MountKind.Azimuth ? mounting.ToDirection(firstDeg, secondDeg - 90) : Direction.FromAngles(firstDeg + 90, secondDeg);
        var (theta, phi) = DirectionAt(pose, mounting).Tangents;
        return double.RadiansToDegrees(Math.Atan2(across.Unit.Dot(phi), across.Unit.Dot(theta)));
    }

    public bool IsOverPole(Pose pose) =>
        Kind == MountKind.RollOverAzimuth
            ? Units.SinCosDeg(_first.SeenDeg(pose.AzimuthDeg)).Sin < 0
            : Units.SinCosDeg(_second.SeenDeg(pose.ElevationDeg)).Cos < 0;

    /// <summary>The two ways to a direction, the second of them over the pole. Whole turns may be added to either axis.</summary>
    public Pose[] PosesOf(Direction direction, Mounting mounting)
    {
        if (Kind == MountKind.RollOverAzimuth)
        {
            return [PoseOf(direction.ThetaDeg, direction.PhiDeg), PoseOf(-direction.ThetaDeg, direction.PhiDeg + 180)];
        }

        var (azimuthDeg, elevationDeg) = mounting.ToAzimuthElevation(direction);
        return [PoseOf(azimuthDeg, elevationDeg), PoseOf(azimuthDeg + 180, 180 - elevationDeg)];
    }

    private Pose PoseOf(double firstDeg, double secondDeg) => new(_first.ReadingDeg(firstDeg), _second.ReadingDeg(secondDeg));

    /// <summary>The probe's angle is the offset plus the slope times the axis' reading. An axis that does not exist has no slope.</summary>
    private sealed record Axis(int Slope, double OffsetDeg)
    {
        public static Axis Of(UrlOptions options, string name, int sense) =>
            new(options.Choice($"{name}Sign", "1", "-1") == "-1" ? -sense : sense, options.Number($"{name}OffsetDeg", -360, 360) ?? 0);

        public double SeenDeg(double readingDeg) => OffsetDeg + (Slope * readingDeg);

        public double ReadingDeg(double seenDeg) => Slope * (seenDeg - OffsetDeg);
    }
}
