namespace Beamformer.Hardware.Settings;

/// <summary>One of the two controls of a channel.</summary>
public enum ChannelPart
{
    /// <summary>The phase shifter.</summary>
    Phase,

    /// <summary>The attenuator.</summary>
    Attenuation,
}

/// <summary>A simulated bit that latches as usual, but whose RF section does not switch.</summary>
public sealed record StuckBitSettings
{
    /// <summary>The element's number.</summary>
    public required int Element { get; init; }

    /// <summary>Whose bit it is.</summary>
    public required ChannelPart Part { get; init; }

    /// <summary>The bit of the state number, where 0 is the smallest step.</summary>
    public required int Bit { get; init; }

    /// <summary>Whether it is stuck at 1, and not at 0.</summary>
    public bool High { get; init; }
}
