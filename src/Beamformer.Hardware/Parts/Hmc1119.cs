using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// Analog Devices' 7-bit attenuator, in 0.25 dB steps. In time order:
/// <code>D6 … D0</code>
/// Unlike the HMC624A's, its bits are active high.
/// </summary>
internal static class Hmc1119
{
    public static Part Part { get; } =
        new ChainPart
        {
            Name = "hmc1119",
            LossStates = StateTable.LossSteps(128, 0.25),
            RatedBand = new FrequencyBand(0.1e9, 6e9),
            MaxClockHz = 10e6,
            WordBits = 7,
            Word = state => (uint)state,
        };
}
