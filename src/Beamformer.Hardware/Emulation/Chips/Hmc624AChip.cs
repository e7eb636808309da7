namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>Six sections, from 16 dB (first in) to 0.5 dB. A section is in the path while its bit is low.</summary>
internal sealed class Hmc624AChip : ChainedChip
{
    public override int RegisterBits => 6;

    public override int Decode(uint register) => (int)(~register & 0b11_1111);
}
