using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Zones;

/// <summary>What a frame radiates into a keep-out zone, by the array's model.</summary>
public sealed record ZoneLevel
{
    /// <summary>The zone.</summary>
    public required KeepOutZone Zone { get; init; }

    /// <summary>The highest level in it, relative to the pattern's peak.</summary>
    public required double LevelDb { get; init; }

    /// <summary>The same as EIRP, for the transmit path of an array whose power is known.</summary>
    public double? EirpDbm { get; init; }

    /// <summary>Where that is.</summary>
    public required Direction Direction { get; init; }

    /// <summary>At which frequency, if the frame was checked over a band.</summary>
    public required double FrequencyHz { get; init; }

    /// <summary>
    /// What is left under the limit, after allowing for the calibration's errors and for what may lie between the directions that were
    /// checked. Below 0, the frame is refused.
    /// </summary>
    public required double MarginDb { get; init; }
}
