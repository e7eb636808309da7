using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Links;

/// <summary>One link and the banks that hang on it.</summary>
internal sealed class LinkWiring(string name, LinkSettings settings, IReadOnlyList<Bank> banks)
{
    // Phases are set before the gain comes up, and the gain goes down before anything else moves.
    private readonly Bank[] _phaseFirst = [.. banks.OrderBy(bank => bank.SetsGain)];
    private readonly Bank[] _gainFirst = [.. banks.OrderByDescending(bank => bank.SetsGain)];

    public string Name => name;

    public LinkSettings Settings => settings;

    public IReadOnlyList<Bank> Banks => banks;

    public IEnumerable<BankLayout> Layouts => banks.Select(bank => bank.Layout);

    public IReadOnlyList<int> Selects { get; } = [.. banks.Select(bank => bank.Layout.Select)];

    /// <summary>Every output pin that the link and its banks drive.</summary>
    public IReadOnlyList<int> Pins { get; } =
    [.. settings.OwnPins.Select(use => use.Pin).Concat(banks.SelectMany(bank => bank.Pins)).Distinct()];

    /// <summary>The least time that the longest frame spends on the wires.</summary>
    public TimeSpan WireTime => WholeFrames().Max(settings.WireTime);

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
        foreach (var bank in banks.Where(bank => bank.StoredBeamCapacity > 0))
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
        if (wanted.Path is null && settings.RfEnablePin is { } disable)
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

        if (wanted.Path is not null && wanted.Held.IsEmpty && settings.RfEnablePin is { } enable)
        {
            frame.Commit.SetPin(enable, true);
        }

        if (wanted.Path is not null && settings.SyncPin is { } sync)
        {
            frame.Commit.Pulse(sync);
        }

        return frame;
    }

    private ChannelCodes[] AnyCodes() => new ChannelCodes[banks.SelectMany(bank => bank.Layout.Elements).DefaultIfEmpty().Max() + 1];
}
