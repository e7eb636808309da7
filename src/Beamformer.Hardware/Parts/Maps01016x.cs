using Beamformer.Dsp;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// MACOM's 6-bit phase shifters. In time order, with no gaps between the chips of a chain:
/// <code>180° 90° 45° 22.5° 11.25° 5.625°</code>
/// That order is unconfirmed for the MAPS-010165, so its bank can reverse it.
/// </summary>
internal static class Maps01016x
{
    public static Part Maps010164 { get; } =
        new ChainPart
        {
            Name = "maps-010164",
            PhaseStates = Part.PhaseSteps(6),
            RatedBand = new FrequencyBand(2.3e9, 3.8e9),
            MaxClockHz = 10e6,
            WordBits = 6,
            Word = state => (uint)state,
        };

    public static Part Maps010165 { get; } = Maps010165Taking(BitOrder.MsbFirst);

    private static ChainPart Maps010165Taking(BitOrder order) =>
        new()
        {
            Name = "maps-010165",
            PhaseStates = Part.PhaseSteps(6),
            RatedBand = new FrequencyBand(3.5e9, 6e9),
            MaxClockHz = 10e6,
            BankKeys = ["latchPin", "bitOrder"],
            Variant = bank => Maps010165Taking(bank.BitOrder ?? order),
            WordBits = 6,
            Word = state => order == BitOrder.MsbFirst ? (uint)state : Part.Reversed((uint)state, 6),
        };
}
