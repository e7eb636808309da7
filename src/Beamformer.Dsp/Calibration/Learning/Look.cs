using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>The room's axes in the array's frame. The last points at where the probe is said to be.</summary>
internal readonly record struct RoomAxes(Vector3D X, Vector3D Y, Vector3D Z)
{
    private static readonly Direction Ahead = Direction.FromAngles(0, 0);

    public static RoomAxes Of(Direction probe, double turnDeg)
    {
        var (theta, phi) = probe.Tangents;
        var (sine, cosine) = Units.SinCosDeg(turnDeg);
        return new RoomAxes((cosine * theta) + (sine * phi), (cosine * phi) - (sine * theta), probe.Unit);
    }

    public Vector3D ToArray(Vector3D room) => (room.X * X) + (room.Y * Y) + (room.Z * Z);

    public Vector3D ToRoom(Vector3D array) => new(X.Dot(array), Y.Dot(array), Z.Dot(array));

    public (FieldVector Co, FieldVector Cross) Basis(Polarization polarization)
    {
        var (co, cross) = ArrayResponse.Basis(polarization, Ahead);
        return (FieldVector.Of(co.X, X) + FieldVector.Of(co.Y, Y), FieldVector.Of(cross.X, X) + FieldVector.Of(cross.Y, Y));
    }
}

/// <summary>What one placing of the probe saw of each channel at one frequency.</summary>
/// <param name="Axes">Where the probe is said to be.</param>
/// <param name="DistanceM">Null for the far field.</param>
/// <param name="Polarization">The probe's.</param>
/// <param name="Model">What a perfect channel's share would be, but for the placing's unknown gain.</param>
/// <param name="Shares">Each channel's part in a reading at unit drive.</param>
/// <param name="Variance">A share's, from noise.</param>
/// <param name="IsDriven">Whether a channel took part.</param>
internal sealed record Look(
    RoomAxes Axes,
    double? DistanceM,
    Polarization Polarization,
    Complex[] Model,
    Complex[] Shares,
    double Variance,
    Func<int, bool> IsDriven
);
