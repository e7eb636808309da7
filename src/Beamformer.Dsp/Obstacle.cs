namespace Beamformer.Dsp;

/// <summary>What stands in the way of a valid beam, which could be made if it pointed elsewhere: a keep-out zone, or a null.</summary>
internal sealed record Obstacle
{
    /// <summary>The zone's name, or null if nulls are in the way.</summary>
    public string? Zone { get; init; }

    /// <summary>The null's place in the command, if one alone is in the way.</summary>
    public int? Null { get; init; }
}
