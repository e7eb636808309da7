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

    /// <summary>The path that is on now. It means nothing while <see cref="Held"/> is empty.</summary>
    public SignalPath? HeldPath { get; init; }
}

/// <summary>Turns codes into the bytes for one select line. It keeps no state.</summary>
internal abstract class Bank(BankLayout layout)
{
    public BankLayout Layout { get; } = layout;

    public bool SetsGain => Layout.Parts.Any(part => part.LossStates is not null);

    /// <summary>The most bytes that must be sent without the select rising.</summary>
    public abstract int LongestTransferBytes { get; }

    /// <summary>The output pins that the bank drives.</summary>
    public virtual IEnumerable<int> Pins => [];

    /// <summary>Sets the chips up and checks that they answer, at every connection and before the safe frame.</summary>
    public virtual void Start(ILink link)
    {
    }

    /// <summary>Reads the chips' sensors, between frames.</summary>
    public virtual IEnumerable<ChipReading> ReadSensors(ILink link) => [];

    public abstract void Encode(in Wanted wanted, Frame frame);

    /// <summary>Adds what must follow every bank's <see cref="Encode"/>, such as the pulse of a shared pin.</summary>
    public virtual void MakeLast(in Wanted wanted, Frame frame)
    {
    }

    public abstract IEmulatedBank Emulate(EmulatedOutputs outputs);
}
