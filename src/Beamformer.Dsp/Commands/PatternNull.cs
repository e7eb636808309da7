namespace Beamformer.Dsp.Synthesis;

/// <summary>A direction in which the array is to radiate nothing, given as θ and φ or as azimuth and elevation.</summary>
public sealed record PatternNull : IAimed
{
    /// <summary>The angle from the array's +z axis, from 0° to 180°.</summary>
    public double? ThetaDeg { get; init; }

    /// <summary>The angle from the array's +x axis towards +y.</summary>
    public double? PhiDeg { get; init; }

    /// <summary>Clockwise from north, through the array's mounting.</summary>
    public double? AzimuthDeg { get; init; }

    /// <summary>Up from the horizon, from −90° to 90°.</summary>
    public double? ElevationDeg { get; init; }

    /// <summary>The full width of a round sector about that direction.</summary>
    public double? WidthDeg { get; init; }

    /// <summary>The null holds, with the codes unchanged, over this band about the command's frequency.</summary>
    public double? BandwidthHz { get; init; }

    /// <summary>
    /// The name of the service's standing null that this is. The service drops those that it is sent, and adds the ones that stand now.
    /// </summary>
    public string? Standing { get; init; }
}

/// <summary>Something with a direction, in either pair of angles.</summary>
internal interface IAimed
{
    double? ThetaDeg { get; }

    double? PhiDeg { get; }

    double? AzimuthDeg { get; }

    double? ElevationDeg { get; }
}
