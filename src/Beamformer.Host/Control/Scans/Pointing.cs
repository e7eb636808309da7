using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>A direction in the terms in which it was given.</summary>
/// <param name="IsCompass">Elevation and azimuth, and not θ and φ.</param>
/// <param name="TiltDeg">θ or the elevation.</param>
/// <param name="TurnDeg">φ or the azimuth.</param>
internal readonly record struct Pointing(bool IsCompass, double TiltDeg, double TurnDeg)
{
    public Aim Aim => IsCompass ? Aim.FromAzimuthElevation(TurnDeg, TiltDeg) : Aim.FromAngles(TiltDeg, TurnDeg);

    /// <summary>
    /// The point on a sphere of its own terms. For a compass that is a mirror image of the sky, which has the same great circles.
    /// </summary>
    public Direction OnOwnSphere => Direction.FromAngles(IsCompass ? 90 - TiltDeg : TiltDeg, TurnDeg);

    public static Pointing Of(IAimed beam) =>
        (beam.AzimuthDeg ?? beam.ElevationDeg) is null
            ? new(false, beam.ThetaDeg ?? 0, beam.PhiDeg ?? 0)
            : new(true, beam.ElevationDeg ?? 0, beam.AzimuthDeg ?? 0);

    /// <summary>The same direction as θ and φ.</summary>
    public Pointing AsAngles(Mounting mounting) =>
        IsCompass && Aim.ToDirection(mounting) is var direction ? Converted(false, direction.ThetaDeg, direction.PhiDeg) : this;

    /// <summary>The same direction as elevation and azimuth.</summary>
    public Pointing AsCompass(Mounting mounting) =>
        !IsCompass && mounting.ToAzimuthElevation(Aim.ToDirection(mounting)) is var sky
            ? Converted(true, sky.ElevationDeg, sky.AzimuthDeg)
            : this;

    /// <summary>The point a fraction of the way along the great circle to another, which must not be opposite.</summary>
    public Pointing Towards(Pointing other, double fraction)
    {
        var (from, to) = (OnOwnSphere, other.OnOwnSphere);
        var angleRad = double.DegreesToRadians(from.AngleToDeg(to));
        if (fraction <= 0 || fraction >= 1 || angleRad < 1e-12)
        {
            return fraction >= 1 ? other : this;
        }

        var between = Direction.Along((Math.Sin((1 - fraction) * angleRad) * from.Unit) + (Math.Sin(fraction * angleRad) * to.Unit));
        return new Pointing(IsCompass, IsCompass ? 90 - between.ThetaDeg : between.ThetaDeg, between.PhiDeg);
    }

    public Beam Turning(Beam beam) =>
        IsCompass
            ? beam with
            {
                ThetaDeg = null,
                PhiDeg = null,
                ElevationDeg = TiltDeg,
                AzimuthDeg = TurnDeg,
            }
            : beam with
            {
                ThetaDeg = TiltDeg,
                PhiDeg = TurnDeg,
                ElevationDeg = null,
                AzimuthDeg = null,
            };

    public override string ToString() =>
        IsCompass ? $"azimuth {TurnDeg:0.###}°, elevation {TiltDeg:0.###}°" : $"θ {TiltDeg:0.###}°, φ {TurnDeg:0.###}°";

    // Rounded, so that north reads 0 and not 359.99999999999994.
    private static Pointing Converted(bool isCompass, double tiltDeg, double turnDeg) =>
        new(isCompass, Math.Round(tiltDeg, 9), Math.Round(turnDeg, 9) % 360);
}
