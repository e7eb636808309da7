using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// Analog Devices' 6-bit attenuator, in 0.5 dB steps. In time order:
/// <code>D5 … D0</code>
/// The bits are active low: 63 is no loss, and 0 is 31.5 dB.
/// </summary>
internal static class Hmc624A
{
    public static Part Part { get; } =
        new ChainPart
        {
            Name = "hmc624a",
            LossStates = StateTable.LossSteps(64, 0.5),
            RatedBand = new FrequencyBand(0.1e9, 6e9),
            MaxClockHz = 10e6,
            WordBits = 6,
            Word = state => (uint)(63 - state),
        };
}
