namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>A 13-bit register: eight phase bits, OPT, and four address bits, each field LSB first.</summary>
internal sealed class Pe44820Chip : AddressedChip
{
    public override (int Address, int State) Decode(uint register)
    {
        // OPT is a ninth trim bit of unknown size. Taking it as one step makes a wrong OPT show as a wrong state.
        var trim = LsbFirstField(register, 4, 1) ^ LsbFirstField(register, 6, 1);
        return (LsbFirstField(register, 3, 4), (LsbFirstField(register, 12, 8) + trim) % 256);
    }
}
