namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>A chip whose register is its state, with the heaviest bit shifted in first.</summary>
internal sealed class BinaryChip(int bits) : ChainedChip
{
    public override int RegisterBits => bits;

    public override int Decode(uint register) => (int)register;
}
