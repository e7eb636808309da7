using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Emulation;

/// <summary>Chips in parallel. All shift in the same bits, and the one whose address matches takes the word.</summary>
internal sealed class EmulatedAddressedBank(BankLayout layout, AddressedPart part, EmulatedOutputs outputs) : IEmulatedBank
{
    private readonly int[] _codes = outputs.Connect(part, layout.Elements);
    private uint _register = (uint)outputs.PowerUp.Next();

    public void Transfer(ReadOnlySpan<byte> mosi, Span<byte> miso)
    {
        foreach (var value in mosi)
        {
            _register = (_register << 8) | value;
        }

        Latch();
    }

    private void Latch()
    {
        var (address, state) = part.Emulator.Decode(_register);
        if (address < layout.Elements.Length)
        {
            _codes[layout.Elements[address]] = state;
        }
    }
}
