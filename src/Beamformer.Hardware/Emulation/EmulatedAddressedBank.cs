using Beamformer.Hardware.Banks;

namespace Beamformer.Hardware.Emulation;

/// <summary>Chips in parallel. All shift in the same bits, and the one whose address matches takes the word.</summary>
internal sealed class EmulatedAddressedBank(BankLayout layout, AddressedChip chip, EmulatedOutputs outputs, bool hasOpenLatch)
    : EmulatedShiftRegisters(layout, outputs, hasOpenLatch)
{
    private readonly int[] _codes = outputs.Connect(layout.Parts[0], layout.Elements);
    private readonly int[] _elements = layout.Elements;
    private uint _register = (uint)outputs.PowerUp.Next();

    protected override void Shift(ReadOnlySpan<byte> mosi)
    {
        foreach (var value in mosi)
        {
            _register = (_register << 8) | value;
        }
    }

    protected override void Latch(int clocksAgo)
    {
        var (address, state) = chip.Decode(_register >> clocksAgo);
        if (address < _elements.Length)
        {
            _codes[_elements[address]] = state;
        }
    }
}
