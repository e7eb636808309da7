using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Views;

/// <summary>A keep-out zone, ready to draw.</summary>
/// <param name="Name">What refusals call it.</param>
/// <param name="Path">The paths that it binds.</param>
/// <param name="Centre">A cone's axis, or else the nadir, in the array's frame.</param>
/// <param name="Outline">Its edge in the array's frame, in steps of at most 1°. The last point joins the first.</param>
/// <param name="MaxDb">Its limit relative to the pattern's peak.</param>
/// <param name="MaxEirpDbm">Its limit as EIRP.</param>
/// <param name="WidthDeg">A cone's full width.</param>
/// <param name="BelowElevationDeg">The elevation that it lies under.</param>
/// <param name="Horizon">The skyline that it lies under.</param>
internal sealed record ZoneView(
    string Name,
    ZonePaths Path,
    AxisView Centre,
    IReadOnlyList<AxisView> Outline,
    double? MaxDb = null,
    double? MaxEirpDbm = null,
    double? WidthDeg = null,
    double? BelowElevationDeg = null,
    IReadOnlyList<HorizonPoint>? Horizon = null
)
{
    public static ZoneView Of(KeepOutZone zone, Mounting mounting)
    {
        static AxisView Rounded(Direction at) => new(Math.Round(at.ThetaDeg, 3), Math.Round(at.PhiDeg, 3));

        var shape = new ZoneShape(zone, mounting);
        return new ZoneView(
            zone.Name,
            zone.Path,
            Rounded(shape.At(radiusDeg: 0, bearingDeg: 0)),
            [.. shape.Edge(stepDeg: 1).Select(Rounded)],
            zone.MaxDb,
            zone.MaxEirpDbm,
            zone.WidthDeg,
            zone.BelowElevationDeg,
            zone.Horizon
        );
    }
}
