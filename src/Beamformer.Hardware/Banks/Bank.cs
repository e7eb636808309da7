using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Emulation;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Banks;

/// <summary>What hangs on one select line.</summary>
/// <param name="Settings">The entry of the configuration that it comes from, which may span several selects.</param>
/// <param name="Place">Where that entry is, for messages.</param>
/// <param name="Select">The select line.</param>
/// <param name="Parts">Each element's parts.</param>
/// <param name="Elements">The elements, nearest the host or lowest in address first.</param>
internal sealed record BankLayout(BankSettings Settings, string Place, int Select, Part[] Parts, int[] Elements);

/// <summary>What the array is to hold.</summary>
internal readonly ref struct Wanted
{
    public required ReadOnlySpan<ChannelCodes> Codes { get; init; }

    /// <summary>What the chips hold now, so that only changes are sent. Empty when everything must be sent.</summary>
    public ReadOnlySpan<ChannelCodes> Held { get; init; }

    /// <summary>The path that is on, or null in the safe state.</summary>
    public SignalPath? Path { get; init; }
}

/// <summary>Turns codes into the bytes for one select line. It keeps no state.</summary>
internal abstract class Bank(BankLayout layout)
{
    public BankLayout Layout { get; } = layout;

    public bool SetsGain => Layout.Parts.Any(part => part.LossStates is not null);

    /// <summary>The most bytes that must be sent without the select rising.</summary>
    public abstract int LongestTransferBytes { get; }

    public abstract void Encode(in Wanted wanted, Frame frame);

    public abstract IEmulatedBank Emulate(EmulatedOutputs outputs);
}
