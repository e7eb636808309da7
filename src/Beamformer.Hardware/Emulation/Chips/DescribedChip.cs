using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>A chip that reads its register bit by bit, in the order of arrival, as its description says.</summary>
internal sealed class DescribedChip(PartSettings description) : ChainedChip
{
    public override int RegisterBits => description.WordBits ?? description.Bits;

    public override int Decode(uint register)
    {
        var firstBit = (description.Padding == PaddingSide.After ? RegisterBits : description.Bits) - 1;
        var state = 0;
        for (var arrival = 0; arrival < description.Bits; arrival++)
        {
            var isHigh = (register & (1u << (firstBit - arrival))) != 0;
            var weight = 1 << (description.BitOrder == BitOrder.LsbFirst ? arrival : description.Bits - 1 - arrival);
            state += isHigh == description.Inverted ? 0 : weight;
        }

        return state;
    }
}
