using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>A positioner's own two angles, as rotctld names them. On a roll-over-azimuth table the second is the roll.</summary>
internal readonly record struct Pose(double AzimuthDeg, double ElevationDeg)
{
    /// <summary>The longer of the axes' ways.</summary>
    public double TravelToDeg(Pose other) => Math.Max(Math.Abs(AzimuthDeg - other.AzimuthDeg), Math.Abs(ElevationDeg - other.ElevationDeg));

    /// <summary>Whole turns do not count, since a rotator may report 350° for −10°.</summary>
    public double ApartDeg(Pose other) =>
        Math.Max(
            Math.Abs(Math.IEEERemainder(AzimuthDeg - other.AzimuthDeg, 360)),
            Math.Abs(Math.IEEERemainder(ElevationDeg - other.ElevationDeg, 360))
        );

    public override string ToString() => Invariant($"azimuth {AzimuthDeg + 0.0:0.##}° and elevation {ElevationDeg + 0.0:0.##}°");
}

/// <summary>The ends of each axis' travel.</summary>
internal sealed record AxisLimits(double MinAzimuthDeg, double MaxAzimuthDeg, double MinElevationDeg, double MaxElevationDeg)
{
    public bool IsEmpty => !(MinAzimuthDeg <= MaxAzimuthDeg && MinElevationDeg <= MaxElevationDeg);

    public Pose Clamp(Pose pose) =>
        new(Math.Clamp(pose.AzimuthDeg, MinAzimuthDeg, MaxAzimuthDeg), Math.Clamp(pose.ElevationDeg, MinElevationDeg, MaxElevationDeg));

    public AxisLimits Within(AxisLimits other) =>
        new(
            Math.Max(MinAzimuthDeg, other.MinAzimuthDeg),
            Math.Min(MaxAzimuthDeg, other.MaxAzimuthDeg),
            Math.Max(MinElevationDeg, other.MinElevationDeg),
            Math.Min(MaxElevationDeg, other.MaxElevationDeg)
        );

    public override string ToString() =>
        Invariant($"azimuth {MinAzimuthDeg:0.##}° to {MaxAzimuthDeg:0.##}°, elevation {MinElevationDeg:0.##}° to {MaxElevationDeg:0.##}°");
}
