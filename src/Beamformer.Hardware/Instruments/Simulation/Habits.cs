using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>What makes the simulated analyser as awkward as a real one. The default has none of it.</summary>
internal sealed record AnalyserHabits
{
    public static string[] Options { get; } = ["left", "maxHz", "staleSweeps"];

    /// <summary>
    /// As its last user left it: averaging, in a segmented sweep, waiting for an outside trigger, running freely, and showing watts.
    /// </summary>
    public bool IsLeftUntidy { get; init; }

    /// <summary>It goes no higher, and does not say so.</summary>
    public double MaxHz { get; init; } = double.PositiveInfinity;

    /// <summary>How many triggers after each sweep are ignored.</summary>
    public int StaleSweeps { get; init; }

    public static AnalyserHabits Of(UrlOptions options) =>
        new()
        {
            IsLeftUntidy = options.Choice("left", "tidy", "untidy") == "untidy",
            MaxHz = options.Number("maxHz", 1, 1e13) ?? double.PositiveInfinity,
            StaleSweeps = (int)(options.Number("staleSweeps", 0, 1e6) ?? 0),
        };
}

/// <summary>The same for the positioner, which by default carries the probe anywhere at once.</summary>
internal sealed record PositionerHabits
{
    public static string[] Options { get; } =
    ["minAzimuthDeg", "maxAzimuthDeg", "minElevationDeg", "maxElevationDeg", "speedDegPerS", "resolutionDeg", "shortDeg"];

    public MountKind Mount { get; init; }

    public AxisLimits Limits { get; init; } = new(-180, 450, -90, 90);

    public double SpeedDegPerS { get; init; } = double.PositiveInfinity;

    /// <summary>The step in which it reports its position.</summary>
    public double ResolutionDeg { get; init; } = 0.01;

    /// <summary>How far before its target each axis stops.</summary>
    public double ShortDeg { get; init; }

    public static PositionerHabits Of(UrlOptions options)
    {
        var mount = options.Named<MountKind>("mount") ?? default;
        var secondAxisDeg = mount switch
        {
            MountKind.Probe => 90,
            MountKind.Azimuth => 0,
            _ => 180,
        };
        return new PositionerHabits
        {
            Mount = mount,
            Limits = new AxisLimits(
                options.Number("minAzimuthDeg", -720, 720) ?? -180,
                options.Number("maxAzimuthDeg", -720, 720) ?? 450,
                options.Number("minElevationDeg", -720, 720) ?? -secondAxisDeg,
                options.Number("maxElevationDeg", -720, 720) ?? secondAxisDeg
            ),
            SpeedDegPerS = options.Number("speedDegPerS", 0.01, 1e6) ?? double.PositiveInfinity,
            ResolutionDeg = options.Number("resolutionDeg", 0.01, 10) ?? 0.01,
            ShortDeg = options.Number("shortDeg", 0, 45) ?? 0,
        };
    }
}
