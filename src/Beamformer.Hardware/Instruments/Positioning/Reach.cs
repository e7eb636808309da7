using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>The directions in which a positioner can put the probe, within its limits.</summary>
internal sealed class Reach(Mount mount, AxisLimits limits, Mounting mounting)
{
    // Directions are typed and printed with two decimals.
    private const double SameDeg = 0.02;

    private static readonly double[] TurnsDeg = [0, -360, 360, -720, 720];

    public AxisLimits Limits => limits;

    /// <summary>If it turns only about the vertical, the elevation at which it holds the probe.</summary>
    public double? OnlyElevationDeg =>
        mount.Kind != MountKind.RollOverAzimuth && limits.MinElevationDeg == limits.MaxElevationDeg
            ? mounting.ToAzimuthElevation(DirectionAt(limits.Clamp(default))).ElevationDeg
            : null;

    public Direction DirectionAt(Pose pose) => mount.DirectionAt(pose, mounting);

    public bool Covers(Direction direction) => PoseFor(direction, from: default) is not null;

    /// <summary>The pose with the least travel that gives a direction, or null if none does.</summary>
    public Pose? PoseFor(Direction direction, Pose from)
    {
        var poses = Attempts(direction).Where(pose => DirectionAt(pose).AngleToDeg(direction) <= SameDeg).ToArray();

        // At a pole every turn gives the direction, but only those that were not clamped keep the probe's polarisation.
        var exact = mount.PosesOf(direction, mounting);
        var faithful = poses.Where(pose => exact.Any(other => other.ApartDeg(pose) <= SameDeg)).ToArray();
        return poses.Length == 0 ? null : (faithful.Length > 0 ? faithful : poses).MinBy(from.TravelToDeg);
    }

    /// <summary>The direction itself, or else one on the edge of the reach that is close to it.</summary>
    public Direction Nearest(Direction direction) => Attempts(direction).Select(DirectionAt).MinBy(direction.AngleToDeg);

    private IEnumerable<Pose> Attempts(Direction direction) =>
        from pose in mount.PosesOf(direction, mounting)
        from azimuthTurnDeg in TurnsDeg
        from elevationTurnDeg in TurnsDeg
        select limits.Clamp(new Pose(pose.AzimuthDeg + azimuthTurnDeg, pose.ElevationDeg + elevationTurnDeg));
}
