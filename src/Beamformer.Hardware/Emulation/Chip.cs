namespace Beamformer.Hardware.Emulation;

// An emulator is written from its chip's description and shares no code with the encoder, or a shared mistake would pass every test.
// In every register here, bit 0 is the bit that arrived last.

/// <summary>The decoding logic of a chip in a daisy chain.</summary>
internal abstract class ChainedChip
{
    public abstract int RegisterBits { get; }

    /// <summary>The clocks that a bit takes from the chip's input to its serial output.</summary>
    public virtual int StageBits => RegisterBits;

    /// <summary>The state that the chip takes when it latches this register.</summary>
    public abstract int Decode(uint register);
}

/// <summary>The decoding logic of a chip that compares part of its word with its address pins.</summary>
internal abstract class AddressedChip
{
    /// <summary>The address that a latched register names, and the state that the chip with that address takes.</summary>
    public abstract (int Address, int State) Decode(uint register);

    /// <summary>Reads a field whose least significant bit arrived first, and now sits at <paramref name="firstBit"/>.</summary>
    protected static int LsbFirstField(uint register, int firstBit, int width)
    {
        var value = 0;
        for (var weight = 0; weight < width; weight++)
        {
            value += (register & (1u << (firstBit - weight))) == 0 ? 0 : 1 << weight;
        }

        return value;
    }
}
