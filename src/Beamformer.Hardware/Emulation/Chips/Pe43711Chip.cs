namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>An 8-bit register: the 0.25 dB bit comes in first, and the eighth bit is spare.</summary>
internal sealed class Pe43711Chip : ChainedChip
{
    public override int RegisterBits => 8;

    public override int Decode(uint register)
    {
        var quarterDbs = 0;
        for (var position = 1; position <= 7; position++)
        {
            quarterDbs = (2 * quarterDbs) + (int)((register >> position) & 1);
        }

        return quarterDbs;
    }
}
