using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

/// <summary>The highest level that a beam's codes are predicted to give in a keep-out zone, and where.</summary>
internal sealed record ZoneLevelView(
    string Name,
    double LevelDb,
    double MarginDb,
    double ThetaDeg,
    double PhiDeg,
    double AzimuthDeg,
    double ElevationDeg,
    double? EirpDbm = null,
    double? MaxDb = null,
    double? MaxEirpDbm = null
)
{
    /// <summary>Of the zones that bind the beam's path.</summary>
    public static ZoneLevelView[] AllOf(BeamSolution beam, Mounting mounting) => Array.ConvertAll(beam.ZoneLevels(), level =>
        {
            var (azimuthDeg, elevationDeg) = mounting.ToAzimuthElevation(level.Direction);
            return new ZoneLevelView(
                level.Zone.Name,
                level.LevelDb,
                level.MarginDb,
                level.Direction.ThetaDeg,
                level.Direction.PhiDeg,
                azimuthDeg,
                elevationDeg,
                level.EirpDbm,
                level.Zone.MaxDb,
                level.Zone.MaxEirpDbm
            );
        });
}
