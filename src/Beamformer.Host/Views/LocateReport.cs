using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Locating;

namespace Beamformer.Host.Views;

internal sealed record SourceView(double ThetaDeg, double PhiDeg, double AzimuthDeg, double ElevationDeg, double PowerDb)
{
    public static SourceView Of(LocatedSource source, Mounting mounting)
    {
        var (azimuthDeg, elevationDeg) = mounting.ToAzimuthElevation(source.Direction);
        return new(
            Rounded(source.Direction.ThetaDeg),
            Rounded(source.Direction.PhiDeg) % 360,
            Rounded(azimuthDeg) % 360,
            Rounded(elevationDeg),
            Rounded(source.PowerDb)
        );
    }

    // Adding zero turns −0 into 0.
    private static double Rounded(double value) => Math.Round(value, 3) + 0.0;
}

/// <summary>Located sources, as the command line prints them and the service answers.</summary>
internal sealed record LocateReport(
    IReadOnlyList<SourceView> Sources,
    double FrequencyHz,
    LocateMethod Method,
    LocateDomain Domain,
    IReadOnlyList<string> Warnings,
    GridView? Map = null
)
{
    private const double StepDb = 0.25;

    public static LocateReport Of(LocateResult result, Mounting mounting) =>
        new(
            [.. result.Sources.Select(source => SourceView.Of(source, mounting))],
            result.FrequencyHz,
            result.Method,
            result.Domain,
            result.Warnings
        );

    /// <summary>In dB below the map's highest point.</summary>
    public static GridView GridOf(SphereMap map)
    {
        var top = map.Values.Max();
        return new GridView(
            map.ThetaSteps,
            0,
            StepDb,
            Array.ConvertAll(map.Values, value => (byte)Math.Clamp(Math.Round(-Units.PowerToDb(value / top) / StepDb), 0, byte.MaxValue))
        );
    }
}
