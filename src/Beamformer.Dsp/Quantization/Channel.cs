using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>The state numbers of one channel, before any inversion or bit order.</summary>
/// <param name="PhaseCode">The phase shifter's state.</param>
/// <param name="AttenuationCode">The attenuator's state. 0 is the least loss.</param>
public readonly record struct ChannelCodes(int PhaseCode, int AttenuationCode);

/// <summary>What feeds one element: a phase shifter and an attenuator in series.</summary>
/// <param name="Phase">The phase shifter's states.</param>
/// <param name="Attenuation">The attenuator's states, from the least loss to the most.</param>
public sealed record Channel(StateTable Phase, StateTable Attenuation)
{
    /// <summary>The codes with the most loss.</summary>
    public ChannelCodes SafeCodes => new(0, Attenuation.Count - 1);

    /// <summary>The complex gain at these codes, where 1 is full drive.</summary>
    public Complex Response(ChannelCodes codes, double frequencyHz) =>
        Phase.Response(codes.PhaseCode, frequencyHz) * Attenuation.Response(codes.AttenuationCode, frequencyHz);
}
