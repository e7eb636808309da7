using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Links;

/// <summary>One link and the banks that hang on it.</summary>
internal sealed class LinkWiring
{
    private readonly Bank[] _phaseFirst;
    private readonly Bank[] _gainFirst;
    private readonly Bank[] _sentLast;
    private readonly Lazy<FrameCost> _cost;

    public LinkWiring(string name, LinkSettings settings, IReadOnlyList<Bank> banks)
    {
        (Name, Settings, Banks) = (name, settings, banks);
        Selects = [.. Layouts.Select(layout => layout.Select)];
        Pins = [.. settings.OwnPins.Select(use => use.Pin).Concat(banks.SelectMany(bank => bank.Pins)).Distinct()];
        _cost = new Lazy<FrameCost>(() => settings.CostOf(WholeFrames()));

        // Only the last bank of a frame is sure to keep its words. Of several, those that are known to be open need that most.
        var exposed = banks.Where(bank => bank.Layout.IsExposed).ToArray();
        _sentLast = exposed.Length == 1 ? exposed : [.. exposed.Where(bank => bank.Layout.Parts[0].Latch == LatchKind.Open)];

        // Phases are set before the gain comes up, and the gain goes down before anything else moves.
        _phaseFirst = [.. banks.Except(_sentLast).OrderBy(bank => bank.SetsGain)];
        _gainFirst = [.. banks.Except(_sentLast).OrderByDescending(bank => bank.SetsGain)];
    }

    public string Name { get; }

    public LinkSettings Settings { get; }

    public IReadOnlyList<Bank> Banks { get; }

    /// <summary>The banks whose open latches take other selects' traffic, and which must be sent again after any.</summary>
    public IReadOnlyList<Bank> SentLast => _sentLast;

    public IEnumerable<BankLayout> Layouts => Banks.Select(bank => bank.Layout);

    public IReadOnlyList<int> Selects { get; }

    /// <summary>Every output pin that the link and its banks drive, RF enable first.</summary>
    public IReadOnlyList<int> Pins { get; }

    /// <summary>What the longest frame takes.</summary>
    public FrameCost Cost => _cost.Value;

    /// <summary>The longest frames that there can be: all of the safe state, and all of a beam on each path.</summary>
    public IEnumerable<Frame> WholeFrames() => WholeBeamFrames().Prepend(Encode(new Wanted { Codes = AnyCodes() }, new Frame()));

    /// <summary>
    /// All of a beam on each path. With <paramref name="recallFollowsRecall"/> either way, chips that store beams recall theirs.
    /// </summary>
    public IEnumerable<Frame> WholeBeamFrames(bool? recallFollowsRecall = null) =>
        Enum.GetValues<SignalPath>()
            .Select(path =>
                Encode(
                    new Wanted { Codes = AnyCodes(), Path = path },
                    new Frame(),
                    recallFollowsRecall is { } follows ? (0, follows) : null
                )
            );

    /// <summary>Stores a beam in the chips that can hold one. It is all stage.</summary>
    public Frame EncodeStore(int position, SignalPath path, ReadOnlySpan<ChannelCodes> codes, Frame frame)
    {
        frame.Clear();
        foreach (var bank in Banks.Where(bank => bank.StoredBeamCapacity > 0))
        {
            bank.EncodeStore(position, path, codes, frame);
        }

        return frame;
    }

    /// <summary>
    /// With <paramref name="recall"/>, chips that store beams take theirs from that position, and the others are sent theirs.
    /// </summary>
    public Frame Encode(in Wanted wanted, Frame frame, (int Position, bool FollowsRecall)? recall = null)
    {
        frame.Clear();

        // The safe frame waits for no other link, so its stage is simply what happens first.
        if (wanted.Path is null && Settings.RfEnablePin is { } disable)
        {
            frame.Stage.SetPin(disable, false);
        }

        foreach (var bank in wanted.Path is null ? _gainFirst : _phaseFirst)
        {
            if (recall is var (position, followsRecall) && bank.StoredBeamCapacity > 0)
            {
                bank.EncodeRecall(position, wanted.Path!.Value, followsRecall, frame);
            }
            else
            {
                bank.Encode(wanted, frame);
            }
        }

        foreach (var bank in _phaseFirst)
        {
            if (recall is null || bank.StoredBeamCapacity == 0)
            {
                bank.MakeLast(wanted, frame);
            }
        }

        EncodeSentLast(wanted, frame);
        if (wanted.Path is not null && wanted.Held.IsEmpty && Settings.RfEnablePin is { } enable)
        {
            frame.Commit.SetPin(enable, true);
        }

        if (wanted.Path is not null && Settings.SyncPin is { } sync)
        {
            frame.Commit.Pulse(sync);
        }

        return frame;
    }

    /// <summary>Adds the banks of <see cref="SentLast"/>, whole if the frame has anything before them.</summary>
    public void EncodeSentLast(in Wanted wanted, Frame frame)
    {
        foreach (var bank in _sentLast)
        {
            bank.Encode(frame.ByteCount == 0 ? wanted : wanted with { Held = [] }, frame);
        }

        // Bytes sent ahead would spoil these banks for as long as the other links take.
        if (_sentLast.Length > 0 && frame.Stage.ByteCount > 0)
        {
            frame.CommitAll();
        }
    }

    private ChannelCodes[] AnyCodes() => new ChannelCodes[Banks.SelectMany(bank => bank.Layout.Elements).DefaultIfEmpty().Max() + 1];
}
