using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// pSemi's 7-bit attenuators, in 0.25 dB steps. In time order:
/// <code>D0 … D6 0 | A0 A1 A2 0 0 0 0 0</code>
/// The PE43711 has no address, and takes the first byte alone.
/// </summary>
internal static class Pe437xx
{
    public static Part Pe43705 { get; } = Addressed("pe43705", maxHz: 8e9);

    public static Part Pe43712 { get; } = Addressed("pe43712", maxHz: 6e9);

    public static Part Pe43711 { get; } =
        new ChainPart
        {
            Name = "pe43711",
            LossStates = StateTable.LossSteps(128, 0.25),
            RatedBand = new FrequencyBand(0, 6e9),
            MaxClockHz = 10e6,
            Latch = LatchKind.Open,
            HasSerialOutput = false,
            WordBits = 8,
            Word = state => Part.Reversed((uint)state, 8),
        };

    private static AddressedPart Addressed(string name, double maxHz) =>
        new()
        {
            Name = name,
            LossStates = StateTable.LossSteps(128, 0.25),
            RatedBand = new FrequencyBand(0, maxHz),
            MaxClockHz = 10e6,
            Latch = LatchKind.Open,
            Addresses = 8,
            Word = (state, address) => Part.Reversed((uint)(state | (address << 8)), 16),
        };
}
