namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>A 16-bit register: an attenuation byte and an address byte, each LSB first. Three address bits count.</summary>
internal sealed class Pe437xxAddressedChip : AddressedChip
{
    public override (int Address, int State) Decode(uint register) => (LsbFirstField(register, 7, 3), LsbFirstField(register, 15, 7));
}
