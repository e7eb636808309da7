using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

/// <summary>What to expect on the real array, as fields for <see cref="Terminal.WriteFields"/>.</summary>
internal static class ForecastText
{
    public static (string Label, string? Value)[] Fields(Forecast forecast) =>
        [
            ("Likely sidelobe", forecast.ExpectedSidelobeDb is { } medianDb ? Level(medianDb, forecast.ExpectedSidelobeP90Db) : null),
            .. forecast.Nulls.Select(view => ("Null", (string?)Describe(view))),
            ("Error basis", forecast.ErrorBasis),
        ];

    public static string Turn(double degrees) => Angle(Math.Round(degrees, 2) % 360);

    public static string Angle(double? degrees) => degrees is { } value ? $"{Math.Round(value, 2) + 0.0:0.00}°" : "none";

    private static string Describe(NullView view)
    {
        var width = view.WidthDeg > 0 ? $", {view.WidthDeg}° wide" : "";
        var name = view.Standing is null ? "" : $", standing as \"{view.Standing}\"";
        var place = $"θ {Angle(view.ThetaDeg)}, φ {Turn(view.PhiDeg)}{width}{name}";
        return $"{view.DepthDb:0.0} dB at {place} (nine in ten reach {view.DepthP90Db:0.0} dB; the model gives {view.ModelDepthDb:0.0} dB)";
    }

    private static string Level(double medianDb, double? p90Db) => $"{medianDb:0.0} dB (nine in ten stay under {p90Db:0.0} dB)";
}
