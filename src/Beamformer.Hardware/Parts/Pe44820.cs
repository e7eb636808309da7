using Beamformer.Dsp;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// pSemi's 8-bit phase shifter. In time order:
/// <code>0 0 0 | D0 … D7 | OPT | A0 … A3</code>
/// The chip keeps the last 13 bits, so the padding goes first. OPT follows D6, the 90° bit.
/// </summary>
internal static class Pe44820
{
    public static Part Part { get; } =
        new AddressedPart
        {
            Name = "pe44820",
            PhaseStates = Part.PhaseSteps(8),
            RatedBand = new FrequencyBand(1.7e9, 2.2e9),
            MaxClockHz = 10e6,
            Latch = LatchKind.MaybeOpen,
            Addresses = 16,
            Word = (state, address) => Part.Reversed((uint)(state | (((state >> 6) & 1) << 8) | (address << 9)), 13),
        };
}
