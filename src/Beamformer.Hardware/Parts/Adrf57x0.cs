using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// Analog Devices' 6-bit attenuators for up to 40 GHz, in 0.5 dB steps. In time order:
/// <code>0 0 | D5 … D0</code>
/// </summary>
internal static class Adrf57x0
{
    public static Part Adrf5720 { get; } = Create("adrf5720", minHz: 9e3);

    public static Part Adrf5730 { get; } = Create("adrf5730", minHz: 100e6);

    private static ChainPart Create(string name, double minHz) =>
        new()
        {
            Name = name,
            LossStates = StateTable.LossSteps(64, 0.5),
            RatedBand = new FrequencyBand(minHz, 40e9),
            MaxClockHz = 10e6,
            WordBits = 6,
            PaddedWordBits = 8,
            Word = state => (uint)state,
        };
}
