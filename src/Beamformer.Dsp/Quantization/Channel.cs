using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>The state numbers of one channel, before any inversion or bit order.</summary>
/// <param name="PhaseCode">The phase shifter's state.</param>
/// <param name="AttenuationCode">The attenuator's state. 0 is the least loss.</param>
public readonly record struct ChannelCodes(int PhaseCode, int AttenuationCode)
{
    // One 32-bit word in this order, so that the vector quantiser writes a pair in each lane.
    private readonly short _phaseCode = checked((short)PhaseCode);
    private readonly short _attenuationCode = checked((short)AttenuationCode);

    /// <summary>The phase shifter's state.</summary>
    public int PhaseCode
    {
        get => _phaseCode;
        init => _phaseCode = checked((short)value);
    }

    /// <summary>The attenuator's state. 0 is the least loss.</summary>
    public int AttenuationCode
    {
        get => _attenuationCode;
        init => _attenuationCode = checked((short)value);
    }
}

/// <summary>What feeds one element: a phase shifter and an attenuator in series.</summary>
/// <param name="Phase">The phase shifter's states.</param>
/// <param name="Attenuation">The attenuator's states, from the least loss to the most. A channel with no attenuator has one.</param>
public sealed record Channel(StateTable Phase, StateTable Attenuation)
{
    /// <summary>What the channel was measured to do beyond its states. The quantiser undoes it.</summary>
    public ChannelCalibration? Calibration { get; init; }

    /// <summary>The codes with the most loss.</summary>
    public ChannelCodes SafeCodes => new(0, Attenuation.Count - 1);

    /// <summary>The complex gain at these codes, where 1 is full drive.</summary>
    public Complex Response(ChannelCodes codes, double frequencyHz) =>
        Calibration?.IsSilent == true
            ? 0
            : Phase.Response(codes.PhaseCode, frequencyHz) * Attenuation.Response(codes.AttenuationCode, frequencyHz) * GainAt(frequencyHz);

    internal Complex GainAt(double frequencyHz) => Calibration?.GainAt(frequencyHz) ?? 1;
}
