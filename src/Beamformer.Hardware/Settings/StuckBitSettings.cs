using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;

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

    internal StuckBitSettings Validated(ImmutableArray<Channel> channels)
    {
        var channel = channels[Require.InRange(Element, 0, channels.Length - 1, "element")];
        var states = Part == ChannelPart.Phase ? channel.Phase : channel.Attenuation;
        Require.InRange(Bit, 0, BitOperations.Log2((uint)states.Count - 1), "bit");
        return this;
    }
}
