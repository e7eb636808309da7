namespace Beamformer.Dsp.Geometry;

/// <summary>A rotation of space, R = Rz(φ)·Ry(θ)·Rz(roll). It takes +z to the direction (θ, φ).</summary>
public readonly struct Rotation
{
    // The images of the three axes: the matrix's columns.
    private readonly Vector3D _x;
    private readonly Vector3D _y;
    private readonly Vector3D _z;

    private Rotation(Vector3D x, Vector3D y, Vector3D z) => (_x, _y, _z) = (x, y, z);

    /// <summary>The rotation that undoes this one.</summary>
    public Rotation Inverse => new(new(_x.X, _y.X, _z.X), new(_x.Y, _y.Y, _z.Y), new(_x.Z, _y.Z, _z.Z));

    /// <summary>Where +z ends up.</summary>
    public Direction Axis => Direction.Along(_z);

    internal (Vector3D X, Vector3D Y, Vector3D Z) Axes => (_x, _y, _z);

    /// <summary>Rolls about z, tilts about y by θ, then turns about z by φ.</summary>
    public static Rotation FromAngles(double thetaDeg, double phiDeg, double rollDeg = 0) =>
        AboutZ(phiDeg) * AboutY(thetaDeg) * AboutZ(rollDeg);

    /// <summary>The rotation that applies <paramref name="first"/> and then <paramref name="second"/>.</summary>
    public static Rotation operator *(Rotation second, Rotation first) =>
        new(second.Apply(first._x), second.Apply(first._y), second.Apply(first._z));

    /// <summary>Turns a direction.</summary>
    public Direction Apply(Direction direction) => Direction.Along(Apply(direction.Unit));

    internal static Rotation AboutX(double angleDeg)
    {
        var (sin, cos) = Units.SinCosDeg(angleDeg);
        return new(new(1, 0, 0), new(0, cos, sin), new(0, -sin, cos));
    }

    internal static Rotation AboutY(double angleDeg)
    {
        var (sin, cos) = Units.SinCosDeg(angleDeg);
        return new(new(cos, 0, -sin), new(0, 1, 0), new(sin, 0, cos));
    }

    internal static Rotation AboutZ(double angleDeg)
    {
        var (sin, cos) = Units.SinCosDeg(angleDeg);
        return new(new(cos, sin, 0), new(-sin, cos, 0), new(0, 0, 1));
    }

    internal (double ThetaDeg, double PhiDeg, double RollDeg) ToAngles()
    {
        var axis = Axis;
        return (axis.ThetaDeg, axis.PhiDeg, RollAboutDeg(axis));
    }

    /// <summary>What remains once its axis' θ and φ are undone. That stays right at the poles, where φ alone is noise.</summary>
    internal double RollAboutDeg(Direction axis)
    {
        var (thetaAxis, phiAxis) = axis.Tangents;
        return double.RadiansToDegrees(Math.Atan2(_x.Dot(phiAxis), _x.Dot(thetaAxis)));
    }

    private Vector3D Apply(Vector3D vector) => (vector.X * _x) + (vector.Y * _y) + (vector.Z * _z);
}
