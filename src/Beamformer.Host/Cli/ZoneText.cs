using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Zones;
using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using Beamformer.Host.Refusals;
using Beamformer.Host.Views;
using static Beamformer.Host.Cli.ForecastText;

namespace Beamformer.Host.Cli;

/// <summary>Keep-out zones in words.</summary>
internal static class ZoneText
{
    public static string Describe(KeepOutZone zone)
    {
        var shape = zone switch
        {
            { Horizon: { } points } =>
                $"under a horizon of {points.Count} points, from elevation {points.Min(point => point.ElevationDeg):0.##}° "
                    + $"to {points.Max(point => point.ElevationDeg):0.##}°",
            { BelowElevationDeg: { } belowDeg } => $"below elevation {belowDeg}°",
            { ThetaDeg: { } thetaDeg } => $"{zone.WidthDeg}° wide about θ {thetaDeg}°, φ {zone.PhiDeg}°",
            _ => $"{zone.WidthDeg}° wide about azimuth {zone.AzimuthDeg}°, elevation {zone.ElevationDeg}°",
        };
        var paths = zone.Path == ZonePaths.Both ? "both paths" : JsonFormat.NameOf(zone.Path);
        return $"Keep-out zone {zone.Name}: {shape}; at most {ZoneGate.LimitOf(zone)} on {paths}";
    }

    /// <summary>A service's zones and its permission, or null if it has no zones.</summary>
    public static string? Summary(StatusResponse status) =>
        status.KeepOut is not { } names ? null
        : status.CalibrationAllowedInZones ? $"{string.Join(", ", names)}. With {ZonePermission.Flag}, {ZonePermission.Notice}"
        : string.Join(", ", names);

    /// <summary>For <see cref="Terminal.WriteFields"/>.</summary>
    public static (string Label, string? Value)[] Fields(IEnumerable<ZoneLevelView> levels, ZoneCost? cost) =>
        [
            .. levels.Select(level => ($"Zone {level.Name}", (string?)Describe(level))),
            ("Cost of the zones", cost is null ? null : $"{cost.DirectivityDb:0.00} dB of directivity, {cost.EirpDb:0.00} dB of EIRP"),
        ];

    /// <summary>Prints the margins of the beam in a frame, if the service has zones and nobody has steered since.</summary>
    public static async Task PrintLatchedAsync(ServiceClient client, long sequence, Terminal terminal)
    {
        try
        {
            if ((await client.SendAsync<StatusResponse>(HttpMethod.Get, "status")).KeepOut is null)
            {
                return;
            }

            var pattern = await client.SendAsync<JsonElement>(HttpMethod.Get, "pattern");
            if (pattern.GetProperty("sequence").GetInt64() == sequence && pattern.TryGetProperty("zones", out var zones))
            {
                var cost = pattern.TryGetProperty("zoneCost", out var found) ? found.Deserialize<ZoneCost>(JsonFormat.Options) : null;
                terminal.WriteFields(Fields(zones.Deserialize<ZoneLevelView[]>(JsonFormat.Options)!, cost));
            }
        }
        catch (Exception error) when (error is InvalidInputException or ServiceFaultException or JsonException)
        {
            // The beam is latched, so the command has not failed.
            terminal.Warn([$"This beam's margins in any keep-out zones cannot be said: {error.Message}"]);
        }
    }

    private static string Describe(ZoneLevelView level)
    {
        var eirp = level.EirpDbm is { } eirpDbm ? $" ({eirpDbm:0.0} dBm)" : "";
        return $"margin {level.MarginDb:0.0} dB; the codes give {level.LevelDb:0.0} dB{eirp} "
            + $"at azimuth {Turn(level.AzimuthDeg)}, elevation {Angle(level.ElevationDeg)}";
    }
}
