namespace Beamformer.Dsp.Geometry;

/// <summary>A direction in the array's frame. θ is measured from +z, and φ from +x towards +y.</summary>
public readonly record struct Direction
{
    private Direction(Vector3D unit) => Unit = unit;

    /// <summary>The unit vector.</summary>
    public Vector3D Unit { get; }

    /// <summary>θ, from 0° to 180°.</summary>
    public double ThetaDeg => double.RadiansToDegrees(Math.Atan2(SinTheta, Unit.Z));

    /// <summary>φ, from 0° up to 360°. It is 0° at the poles.</summary>
    public double PhiDeg => (double.RadiansToDegrees(PhiRad) + 360) % 360;

    internal double SinTheta => Math.Sqrt((Unit.X * Unit.X) + (Unit.Y * Unit.Y));

    internal double PhiRad => Unit.X == 0 && Unit.Y == 0 ? 0 : Math.Atan2(Unit.Y, Unit.X);

    /// <summary>The unit vectors θ̂ and φ̂. At a pole they are those of φ = 0.</summary>
    internal (Vector3D Theta, Vector3D Phi) Tangents
    {
        get
        {
            var sinTheta = SinTheta;
            var (cosPhi, sinPhi) = sinTheta == 0 ? (1, 0) : (Unit.X / sinTheta, Unit.Y / sinTheta);
            return (new Vector3D(Unit.Z * cosPhi, Unit.Z * sinPhi, -sinTheta), new Vector3D(-sinPhi, cosPhi, 0));
        }
    }

    /// <summary>The direction at the given spherical angles.</summary>
    public static Direction FromAngles(double thetaDeg, double phiDeg)
    {
        var (sinTheta, cosTheta) = Units.SinCosDeg(thetaDeg);
        var (sinPhi, cosPhi) = Units.SinCosDeg(phiDeg);
        return new Direction(new Vector3D(sinTheta * cosPhi, sinTheta * sinPhi, cosTheta));
    }

    /// <summary>The direction in which a vector points.</summary>
    public static Direction Along(Vector3D vector) =>
        vector.Length is > 0 and < double.PositiveInfinity
            ? new Direction(vector.Normalized())
            : throw new ArgumentException("A direction needs a finite vector that is not zero.", nameof(vector));

    /// <summary>The angle to another direction, from 0° to 180°.</summary>
    public double AngleToDeg(Direction other) => double.RadiansToDegrees(Math.Atan2(Unit.Cross(other.Unit).Length, Unit.Dot(other.Unit)));

    /// <summary>Moves along a great circle. A heading of 0° sets out towards rising θ, and 90° towards rising φ.</summary>
    internal Direction Moved(double angleDeg, double headingDeg) =>
        Rotation.FromAngles(ThetaDeg, PhiDeg).Apply(FromAngles(angleDeg, headingDeg));
}
