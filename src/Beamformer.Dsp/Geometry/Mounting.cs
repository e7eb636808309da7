namespace Beamformer.Dsp.Geometry;

/// <summary>
/// How the array stands, which gives azimuth and elevation their meaning. With all three angles 0, x is east, y north and z up.
/// </summary>
public sealed record Mounting
{
    /// <summary>The compass bearing of the array's +y axis, clockwise from north.</summary>
    public double HeadingDeg { get; init; }

    /// <summary>How far +y is raised above the horizon.</summary>
    public double PitchDeg { get; init; }

    /// <summary>The turn about +y. A positive roll lowers +x.</summary>
    public double RollDeg { get; init; }

    private Rotation ArrayToWorld => Rotation.AboutZ(-HeadingDeg) * Rotation.AboutX(PitchDeg) * Rotation.AboutY(RollDeg);

    /// <summary>The direction, in the array's frame, at an azimuth (clockwise from north) and an elevation.</summary>
    public Direction ToDirection(double azimuthDeg, double elevationDeg) => Towards(azimuthDeg, elevationDeg, 0).Axis;

    /// <summary>The azimuth and elevation of a direction in the array's frame.</summary>
    public (double AzimuthDeg, double ElevationDeg) ToAzimuthElevation(Direction direction)
    {
        var world = ArrayToWorld.Apply(direction);
        return ((450 - world.PhiDeg) % 360, 90 - world.ThetaDeg);
    }

    internal Rotation Towards(double azimuthDeg, double elevationDeg, double rollDeg) =>
        ArrayToWorld.Inverse * Rotation.FromAngles(90 - elevationDeg, 90 - azimuthDeg, rollDeg);

    internal Mounting Validated()
    {
        Require.Finite(HeadingDeg, "mounting.headingDeg");
        Require.Finite(PitchDeg, "mounting.pitchDeg");
        Require.Finite(RollDeg, "mounting.rollDeg");
        return this;
    }
}
