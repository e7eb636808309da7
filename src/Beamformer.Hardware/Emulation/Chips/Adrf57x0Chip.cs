namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>A byte-long register, of which the last six bits in switch sections from 16 dB down to 0.5 dB.</summary>
internal sealed class Adrf57x0Chip : ChainedChip
{
    public override int RegisterBits => 6;

    public override int StageBits => 8;

    public override int Decode(uint register) => (int)register;
}
