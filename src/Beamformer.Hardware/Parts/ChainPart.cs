using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>A part that is a plain shift register with a latch, so that any number of them form a chain.</summary>
internal sealed class ChainPart : Part
{
    public required int WordBits { get; init; }

    /// <summary>The bits that it holds in a chain unless the bank says otherwise, where that is more than <see cref="WordBits"/>.</summary>
    public int? PaddedWordBits { get; init; }

    /// <summary>The word for a state. Its most significant bit is sent first.</summary>
    public required Func<int, uint> Word { get; init; }

    /// <summary>What the configuration says of a part that is not built in.</summary>
    public PartSettings? Description { get; init; }

    /// <summary>Without one there is no chain, and each chip needs a select.</summary>
    public bool HasSerialOutput { get; init; } = true;

    /// <summary>Makes the variant that a bank's settings call for.</summary>
    public Func<BankSettings, ChainPart>? Variant { get; init; }

    public override int? ElementsPerSelect => HasSerialOutput ? null : 1;

    public override Part WiredAs(BankSettings settings) => Variant?.Invoke(settings) ?? this;
}
