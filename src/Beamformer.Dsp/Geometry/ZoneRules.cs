using System.Collections.Immutable;

namespace Beamformer.Dsp.Geometry;

/// <summary>What makes a list of keep-out zones valid.</summary>
internal static class ZoneRules
{
    public const int MaxZones = 32;
    public const int MaxHorizonPoints = 1500;

    private const int MaxNameLength = 60;
    private const double DeepestDb = -100;

    public static ImmutableArray<KeepOutZone> Validated(ImmutableArray<KeepOutZone> zones)
    {
        Require.That(zones.Length <= MaxZones, "keepOut", $"there are {zones.Length} zones; give at most {MaxZones}.");
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, zone) in zones.Index())
        {
            InvalidInputException.Within($"keepOut[{index}]", () =>
            {
                CheckName(zone.Name);
                Require.That(names.Add(zone.Name), "name", $"another zone is called \"{zone.Name}\"; give each its own name.");
                CheckShape(zone);
                CheckLimits(zone);
            });
        }

        return [.. zones.Select(zone => zone.Horizon is null ? zone : zone with { Horizon = [.. zone.Horizon] })];
    }

    /// <summary>The azimuths of a profile, made to rise from the first. They may pass north once.</summary>
    public static double[] RisingAzimuthsDeg(IReadOnlyList<HorizonPoint> horizon)
    {
        var azimuthsDeg = new double[horizon.Count];
        var turnsDeg = 0.0;
        for (var index = 0; index < horizon.Count; index++)
        {
            if (index > 0 && horizon[index].AzimuthDeg < horizon[index - 1].AzimuthDeg)
            {
                turnsDeg += 360;
            }

            azimuthsDeg[index] = horizon[index].AzimuthDeg + turnsDeg;
        }

        return azimuthsDeg;
    }

    public static void CheckHorizon(IReadOnlyList<HorizonPoint> horizon)
    {
        Require.That(
            horizon.Count is >= 2 and <= MaxHorizonPoints,
            "horizon",
            $"it has {horizon.Count} points; give 2 to {MaxHorizonPoints}."
        );
        var azimuthsDeg = RisingAzimuthsDeg(horizon);
        foreach (var (index, point) in horizon.Index())
        {
            var place = $"horizon[{index}]";
            Require.InRange(point.AzimuthDeg, -180, 360, $"{place}.azimuthDeg");
            Require.InRange(point.ElevationDeg, -90, 90, $"{place}.elevationDeg");
            Require.That(
                azimuthsDeg[index] <= azimuthsDeg[0] + 360 && azimuthsDeg[index] >= azimuthsDeg[Math.Max(0, index - 1)],
                $"{place}.azimuthDeg",
                "by here the points have gone round more than once; list them clockwise."
            );
        }
    }

    private static void CheckName(string name) =>
        Require.That(
            !string.IsNullOrWhiteSpace(name) && name.Length <= MaxNameLength && !name.Any(char.IsControl),
            "name",
            $"use 1 to {MaxNameLength} printable characters on one line."
        );

    private static void CheckShape(KeepOutZone zone)
    {
        var isCone = (zone.AzimuthDeg ?? zone.ElevationDeg ?? zone.ThetaDeg ?? zone.PhiDeg ?? zone.WidthDeg) is not null;
        bool[] shapes = [zone.BelowElevationDeg is not null, isCone, zone.Horizon is not null];
        Require.That(
            shapes.Count(isGiven => isGiven) == 1,
            "",
            "a zone has one shape; give belowElevationDeg, or a direction with widthDeg, or a horizon."
        );
        if (zone.BelowElevationDeg is { } belowDeg)
        {
            Require.InRange(belowDeg, -90, 90, "belowElevationDeg");
        }
        else if (zone.Horizon is { } horizon)
        {
            CheckHorizon(horizon);
        }
        else
        {
            CheckCone(zone);
        }
    }

    private static void CheckCone(KeepOutZone zone)
    {
        Require.That(
            zone
                is { AzimuthDeg: not null, ElevationDeg: not null, ThetaDeg: null, PhiDeg: null }
                    or { AzimuthDeg: null, ElevationDeg: null, ThetaDeg: not null, PhiDeg: not null },
            "",
            "a cone needs one whole direction; give azimuthDeg and elevationDeg, or thetaDeg and phiDeg."
        );
        Require.That(zone.WidthDeg is not null, "widthDeg", "a cone needs its full width; add it, such as 30.");
        Require.InRange(Require.Positive(zone.WidthDeg!.Value, "widthDeg"), 0, 360, "widthDeg");
        Require.Finite(zone.AzimuthDeg ?? 0, "azimuthDeg");
        Require.InRange(zone.ElevationDeg ?? 0, -90, 90, "elevationDeg");
        Require.InRange(zone.ThetaDeg ?? 0, 0, 180, "thetaDeg");
        Require.Finite(zone.PhiDeg ?? 0, "phiDeg");
    }

    private static void CheckLimits(KeepOutZone zone)
    {
        Require.That((zone.MaxDb ?? zone.MaxEirpDbm) is not null, "", "a zone needs a limit; add maxDb, such as -30, or maxEirpDbm.");
        Require.That(zone.MaxDb is not >= 0, "maxDb", "this is relative to the pattern's peak; use a value below 0, such as -30.");
        Require.InRange(zone.MaxDb ?? 0, DeepestDb, 0, "maxDb");
        Require.InRange(zone.MaxEirpDbm ?? 0, -200, 200, "maxEirpDbm");
        Require.That(
            zone.MaxEirpDbm is null || zone.Path == ZonePaths.Transmit,
            "maxEirpDbm",
            "the receive path has no EIRP; give that path a zone of its own, with maxDb."
        );
    }
}
