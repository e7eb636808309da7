using Beamformer.Dsp.Geometry;
using Beamformer.Hardware.Instruments.Positioning;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>A rotctld, and the machine behind it. For one thread at a time.</summary>
internal sealed class SimulatedPositioner
{
    private readonly Mounting _mounting;
    private readonly TimeProvider _time;
    private Pose _from;
    private Pose _to;
    private long _startedAt;

    // Where a hand has put the probe since the last move.
    private Direction? _placed;

    public SimulatedPositioner(Mounting mounting, TimeProvider time)
    {
        _mounting = mounting;
        _time = time;
        Probe = Direction.FromAngles(0, 0);
    }

    public PositionerHabits Habits
    {
        get;
        set
        {
            if (value != field)
            {
                _from = _to = value.Limits.Clamp(Present);
                field = value;
            }
        }
    } = new();

    public Direction Probe
    {
        get => _placed ?? SeenAt(Present);
        set
        {
            _placed = value;
            var (azimuthDeg, elevationDeg) = _mounting.ToAzimuthElevation(value);
            _from = _to = new Pose(azimuthDeg, elevationDeg);
        }
    }

    /// <summary>The room's axes in the array's frame, with +z towards the probe. Without a turntable, they follow the probe.</summary>
    public Rotation Room
    {
        get
        {
            var pose = Present;
            return (_placed, Habits.Mount) switch
            {
                (null, MountKind.Azimuth) => _mounting.Towards(-pose.AzimuthDeg, 0, 0),
                (null, MountKind.RollOverAzimuth) => RolledAndTurned(pose).Inverse,
                _ => TangentsOf(_placed ?? SeenAt(pose)),
            };
        }
    }

    private Pose Present
    {
        get
        {
            if (double.IsInfinity(Habits.SpeedDegPerS))
            {
                return _to;
            }

            var travelledDeg = Habits.SpeedDegPerS * _time.GetElapsedTime(_startedAt).TotalSeconds;
            return Towards(_from, _to, travelledDeg);
        }
    }

    public string? Answer(string line) =>
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [] or ["q" or "Q"] => null,
            ["p" or "\\get_pos"] => Report(Present),
            ["P" or "\\set_pos", .. var angles] => Move(new Reply(string.Join(',', angles), IsBlock: false).Numbers(2)),
            ["S" or "\\stop"] => Stop(),
            ["\\dump_state"] => State(Habits.Limits),
            _ => "RPRT -4",
        };

    private static Pose Towards(Pose from, Pose to, double byDeg) =>
        new(
            from.AzimuthDeg + Math.Clamp(to.AzimuthDeg - from.AzimuthDeg, -byDeg, byDeg),
            from.ElevationDeg + Math.Clamp(to.ElevationDeg - from.ElevationDeg, -byDeg, byDeg)
        );

    private static Rotation TangentsOf(Direction probe) => Rotation.FromAngles(probe.ThetaDeg, probe.PhiDeg);

    // At rest +z faces the probe and +y points down, so that a clockwise table turns about +y.
    private static Rotation RolledAndTurned(Pose pose) => Rotation.AboutY(pose.AzimuthDeg) * Rotation.AboutZ(pose.ElevationDeg);

    private static string State(AxisLimits limits) =>
        Invariant($"1\n1\nmin_az={limits.MinAzimuthDeg}\nmax_az={limits.MaxAzimuthDeg}\n")
        + Invariant($"min_el={limits.MinElevationDeg}\nmax_el={limits.MaxElevationDeg}\nsouth_zero=0\nrot_type=AzEl\ndone");

    /// <summary>By turning the array as the machine does, and not by the driver's formulas.</summary>
    private Direction SeenAt(Pose pose)
    {
        switch (Habits.Mount)
        {
            case MountKind.Azimuth:
                var room = Rotation.AboutZ(-pose.AzimuthDeg).Inverse.Apply(Direction.FromAngles(90, 90));
                return _mounting.ToDirection(90 - room.PhiDeg, 90 - room.ThetaDeg);
            case MountKind.RollOverAzimuth:
                return RolledAndTurned(pose).Inverse.Axis;
            default:
                return _mounting.ToDirection(pose.AzimuthDeg, pose.ElevationDeg);
        }
    }

    private string Report(Pose pose)
    {
        double Rounded(double angleDeg) => (Math.Round(angleDeg / Habits.ResolutionDeg) * Habits.ResolutionDeg) + 0.0;
        return Invariant($"{Rounded(pose.AzimuthDeg):0.00}\n{Rounded(pose.ElevationDeg):0.00}");
    }

    private string Move(double[]? angles)
    {
        if (angles is not [var azimuthDeg, var elevationDeg] || !double.IsFinite(azimuthDeg + elevationDeg))
        {
            return "RPRT -1";
        }

        var target = new Pose(azimuthDeg, elevationDeg);
        if (Habits.Limits.Clamp(target) != target)
        {
            return "RPRT -1";
        }

        _from = Present;
        _to = Towards(target, _from, Habits.ShortDeg);
        _startedAt = _time.GetTimestamp();
        _placed = null;
        return "RPRT 0";
    }

    private string Stop()
    {
        _from = _to = Present;
        return "RPRT 0";
    }
}
