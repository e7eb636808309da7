using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Banks;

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

    /// <summary>
    /// The last frame was a <see cref="Bank.EncodeRecall"/>, so the registers of chips that store beams do not match <see cref="Held"/>.
    /// </summary>
    public bool HeldIsRecalled { get; init; }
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

    /// <summary>Whether <see cref="Start"/> sends anything.</summary>
    public virtual bool NeedsSetUp => false;

    /// <summary>Whether <see cref="ReadSensors"/> sends anything.</summary>
    public virtual bool HasSensors => false;

    /// <summary>Sets the chips up and checks that they answer, at every connection, between two safe frames.</summary>
    public virtual void Start(ILink link) { }

    /// <summary>Reads the chips' sensors, between frames.</summary>
    public virtual IEnumerable<ChipReading> ReadSensors(ILink link) => [];

    public abstract void Encode(in Wanted wanted, Frame frame);

    /// <summary>Adds what must follow every bank's <see cref="Encode"/>, such as the pulse of a shared pin.</summary>
    public virtual void MakeLast(in Wanted wanted, Frame frame) { }

    /// <summary>How many beams the chips can store for each path.</summary>
    public virtual int StoredBeamCapacity => 0;

    /// <summary>Stores a beam at a position counted from 0, without changing the RF path.</summary>
    public virtual void EncodeStore(int position, SignalPath path, ReadOnlySpan<ChannelCodes> codes, Frame frame) => throw CannotStore();

    /// <summary>
    /// Makes a stored beam the live one. <paramref name="followsRecall"/> says that the last frame was a recall on the same path,
    /// which shortens this one. The next ordinary frame needs <see cref="Wanted.HeldIsRecalled"/>, or an empty <see cref="Wanted.Held"/>.
    /// </summary>
    public virtual void EncodeRecall(int position, SignalPath path, bool followsRecall, Frame frame) => throw CannotStore();

    private NotSupportedException CannotStore() => new($"{Layout.Parts[0].Name} stores no beams.");
}
