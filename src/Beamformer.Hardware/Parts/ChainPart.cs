using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Emulation;

namespace Beamformer.Hardware.Parts;

/// <summary>A part that is a plain shift register with a latch, so that any number of them form a chain.</summary>
internal sealed class ChainPart : Part
{
    public required int WordBits { get; init; }

    /// <summary>The word for a state. Its most significant bit is sent first.</summary>
    public required Func<int, uint> Word { get; init; }

    public required ChainedChip Emulator { get; init; }

    public override int? ElementsPerSelect => null;

    public override Bank CreateBank(BankLayout layout) => new ChainBank(layout);
}
