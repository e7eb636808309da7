namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>A 74HC595, on whose QA the last bit in appears, wired to a parallel shifter's pins from the lightest up.</summary>
internal sealed class Sn74hc595Chip(int[] outputOfPin) : ChainedChip
{
    public override int RegisterBits => 8;

    public override int Decode(uint register)
    {
        var (steps, weight) = (0, 1);
        foreach (var output in outputOfPin)
        {
            steps += (register & (1u << output)) == 0 ? 0 : weight;
            weight *= 2;
        }

        return steps;
    }
}
