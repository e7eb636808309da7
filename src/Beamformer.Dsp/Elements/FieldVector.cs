using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Elements;

/// <summary>A complex vector in Cartesian components, which unlike θ and φ components are smooth through the poles.</summary>
internal readonly record struct FieldVector(Complex X, Complex Y, Complex Z)
{
    public static FieldVector operator +(in FieldVector a, in FieldVector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static FieldVector operator *(Complex scale, in FieldVector a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    public static FieldVector Of(Complex scale, Vector3D axis) => new(scale * axis.X, scale * axis.Y, scale * axis.Z);

    public Complex Along(Vector3D axis) => (X * axis.X) + (Y * axis.Y) + (Z * axis.Z);

    /// <summary>The component along a complex unit vector.</summary>
    public Complex Along(in FieldVector unit) =>
        (X * Complex.Conjugate(unit.X)) + (Y * Complex.Conjugate(unit.Y)) + (Z * Complex.Conjugate(unit.Z));

    /// <summary>Turned by 90° about a unit vector that it lies across.</summary>
    public FieldVector TurnedAbout(Vector3D axis) =>
        new((axis.Y * Z) - (axis.Z * Y), (axis.Z * X) - (axis.X * Z), (axis.X * Y) - (axis.Y * X));

    public FieldVector TurnedBy(in Rotation rotation) => Of(X, rotation.Axes.X) + Of(Y, rotation.Axes.Y) + Of(Z, rotation.Axes.Z);
}
