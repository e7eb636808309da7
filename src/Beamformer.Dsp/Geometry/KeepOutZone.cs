namespace Beamformer.Dsp.Geometry;

/// <summary>The signal paths that a keep-out zone binds.</summary>
public enum ZonePaths
{
    /// <summary>Only what is sent.</summary>
    Transmit,

    /// <summary>Only what is received.</summary>
    Receive,

    /// <summary>Either.</summary>
    Both,
}

/// <summary>A corner of a horizon profile.</summary>
/// <param name="AzimuthDeg">Clockwise from north.</param>
/// <param name="ElevationDeg">The skyline's height there.</param>
public sealed record HorizonPoint(double AzimuthDeg, double ElevationDeg);

/// <summary>
/// Directions in which the pattern must stay under a limit: those below an elevation, in a cone, or under a horizon profile.
/// </summary>
public record KeepOutZone
{
    /// <summary>What refusals and reports call it.</summary>
    public required string Name { get; init; }

    /// <summary>The zone is everything at or below this elevation.</summary>
    public double? BelowElevationDeg { get; init; }

    /// <summary>Of a cone's axis, clockwise from north.</summary>
    public double? AzimuthDeg { get; init; }

    /// <summary>Of a cone's axis, up from the horizon.</summary>
    public double? ElevationDeg { get; init; }

    /// <summary>Of a cone's axis, in the array's frame.</summary>
    public double? ThetaDeg { get; init; }

    /// <summary>Of a cone's axis, in the array's frame.</summary>
    public double? PhiDeg { get; init; }

    /// <summary>A cone's full width.</summary>
    public double? WidthDeg { get; init; }

    /// <summary>
    /// The zone is everything under this skyline. Its points go clockwise and are joined by straight lines, the last to the first. Two at
    /// one azimuth make a step.
    /// </summary>
    public IReadOnlyList<HorizonPoint>? Horizon { get; init; }

    /// <summary>The limit, relative to the pattern's own peak. Both polarisations count.</summary>
    public double? MaxDb { get; init; }

    /// <summary>The limit as EIRP, which needs <see cref="Elements.RfChain.ElementPowerDbm"/>. A zone may have both limits.</summary>
    public double? MaxEirpDbm { get; init; }

    /// <summary>The paths that it binds.</summary>
    public ZonePaths Path { get; init; }
}
