using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>The directions in which a positioner can put the probe, within its limits.</summary>
internal sealed class Reach(Mount mount, AxisLimits limits, Mounting mounting)
{
    // Directions are typed and printed with two decimals.
    private const double SameDeg = 0.02;

    // Whole degrees on both axes come this near to any direction within reach.
    private const double WholeStepDeg = 1;

    private static readonly double[] TurnsDeg = [0, -360, 360, -720, 720];

    public AxisLimits Limits => limits;

    /// <summary>If it turns only about the vertical, the elevation at which it holds the probe.</summary>
    public double? OnlyElevationDeg =>
        mount.Kind != MountKind.RollOverAzimuth && limits.MinElevationDeg == limits.MaxElevationDeg
            ? mounting.ToAzimuthElevation(DirectionAt(limits.Clamp(default))).ElevationDeg
            : null;

    public Direction DirectionAt(Pose pose) => mount.DirectionAt(pose, mounting);

    /// <inheritdoc cref="Mount.TurnDegAt"/>
    public double TurnDegAt(Pose pose) => mount.TurnDegAt(pose, mounting);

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

    /// <summary>The same among the poses that also give this turn of the room's axes. It goes over the pole only if it must.</summary>
    public Pose? PoseFor(Direction direction, double turnDeg, Pose from) =>
        Attempts(direction)
            .Distinct()
            .Where(pose => DirectionAt(pose).AngleToDeg(direction) <= SameDeg)
            .Where(pose => Math.Abs(Math.IEEERemainder(TurnDegAt(pose) - turnDeg, 360)) <= WholeStepDeg)
            .OrderBy(mount.IsOverPole)
            .ThenBy(from.TravelToDeg)
            .Cast<Pose?>()
            .FirstOrDefault();

    /// <summary>
    /// The pose of whole degrees that comes nearest to a direction. It keeps off the poles, where θ̂ and φ̂ mean nothing, and goes over
    /// one only if that comes nearer.
    /// </summary>
    public Pose NearestWholePose(Direction direction)
    {
        var nearest = Attempts(direction)
            .Select(pose => limits.Clamp(new Pose(Math.Round(pose.AzimuthDeg), Math.Round(pose.ElevationDeg))))
            .Distinct()
            .MinBy(pose => DirectionAt(pose).AngleToDeg(direction) + (mount.IsOverPole(pose) ? WholeStepDeg : 0));
        return IsOnPole(nearest) ? Neighbours(nearest).OrderBy(IsOnPole).ThenBy(mount.IsOverPole).First() : nearest;
    }

    /// <summary>The direction itself, or else one on the edge of the reach that is close to it.</summary>
    public Direction Nearest(Direction direction) => Attempts(direction).Select(DirectionAt).MinBy(direction.AngleToDeg);

    private bool IsOnPole(Pose pose) => DirectionAt(pose).ThetaDeg is < WholeStepDeg / 2 or > 180 - (WholeStepDeg / 2);

    private IEnumerable<Pose> Neighbours(Pose pose) =>
        from stepDeg in (double[])[WholeStepDeg, -WholeStepDeg]
        from moved in (Pose[])
            [pose with { AzimuthDeg = pose.AzimuthDeg + stepDeg }, pose with { ElevationDeg = pose.ElevationDeg + stepDeg }]
        select limits.Clamp(moved);

    private IEnumerable<Pose> Attempts(Direction direction) =>
        from pose in mount.PosesOf(direction, mounting)
        from azimuthTurnDeg in TurnsDeg
        from elevationTurnDeg in TurnsDeg
        select limits.Clamp(new Pose(pose.AzimuthDeg + azimuthTurnDeg, pose.ElevationDeg + elevationTurnDeg));
}
