using Beamformer.Dsp;

namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>A rotctld:// URL, checked.</summary>
internal sealed class PositionerOptions
{
    public const string Scheme = "rotctld";

    private const double FarDeg = 1080;

    private static readonly Dictionary<string, int?> DefaultPorts = new() { [Scheme] = 4533 };

    public PositionerOptions(string text)
    {
        Url = new InstrumentUrl(text, DefaultPorts);
        var options = Url.Options;
        options.AllowOnly([
            "toleranceDeg",
            "timeoutMs",
            "settleMs",
            "steadyMs",
            .. Mount.Options,
            "minAzimuthDeg",
            "maxAzimuthDeg",
            "minElevationDeg",
            "maxElevationDeg",
        ]);
        ToleranceDeg = options.Number("toleranceDeg", 0.01, 45) ?? 0.5;
        MoveTimeout = Url.Timeout(120_000);
        Settle = TimeSpan.FromMilliseconds(options.Number("settleMs", 0, 600_000) ?? 200);
        Steady = options.Number("steadyMs", 0, 600_000) is { } steadyMs ? TimeSpan.FromMilliseconds(steadyMs) : null;
        Mount = new Mount(options);
        Limits = new AxisLimits(
            options.Number("minAzimuthDeg", -FarDeg, FarDeg) ?? -FarDeg,
            options.Number("maxAzimuthDeg", -FarDeg, FarDeg) ?? FarDeg,
            options.Number("minElevationDeg", -FarDeg, FarDeg) ?? -FarDeg,
            options.Number("maxElevationDeg", -FarDeg, FarDeg) ?? FarDeg
        );
        Require.That(!Limits.IsEmpty, "", "a minimum is above its maximum; swap them.");
    }

    public InstrumentUrl Url { get; }

    public double ToleranceDeg { get; }

    public TimeSpan MoveTimeout { get; }

    public TimeSpan ReplyTimeout => TimeSpan.FromSeconds(Math.Min(5, MoveTimeout.TotalSeconds));

    /// <summary>The wait after arriving.</summary>
    public TimeSpan Settle { get; }

    /// <summary>For how long the position must not change. Null to judge it from the way it has been changing.</summary>
    public TimeSpan? Steady { get; }

    public Mount Mount { get; }

    /// <summary>The user's, which can only narrow the positioner's own.</summary>
    public AxisLimits Limits { get; }
}
