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

    public IReadOnlyList<int> Selects { get; } = [.. banks.Select(bank => bank.Layout.Select)];

    /// <summary>Every output pin that the link and its banks drive.</summary>
    public IReadOnlyList<int> Pins { get; } = [.. settings.OwnPins.Select(use => use.Pin).Concat(banks.SelectMany(bank => bank.Pins)).Distinct()];

    /// <summary>The least time that the longest frame spends on the wires.</summary>
    public TimeSpan WireTime => WholeFrames().Max(settings.WireTime);

    /// <summary>The longest frames that there can be: all of the safe state, and all of a beam on each path.</summary>
    public IEnumerable<Frame> WholeFrames()
    {
        var codes = new ChannelCodes[banks.SelectMany(bank => bank.Layout.Elements).DefaultIfEmpty().Max() + 1];
        return new SignalPath?[] { null, SignalPath.Transmit, SignalPath.Receive }.Select(path => Encode(new Wanted { Codes = codes, Path = path }, new Frame()));
    }

    public Frame Encode(in Wanted wanted, Frame frame)
    {
        frame.Clear();

        // The safe frame waits for no other link, so its stage is simply what happens first.
        if (wanted.Path is null && settings.RfEnablePin is { } disable)
        {
            frame.Stage.SetPin(disable, false);
        }

        foreach (var bank in wanted.Path is null ? _gainFirst : _phaseFirst)
        {
            bank.Encode(wanted, frame);
        }

        foreach (var bank in _phaseFirst)
        {
            bank.MakeLast(wanted, frame);
        }

        if (wanted.Path is not null && wanted.Held.IsEmpty && settings.RfEnablePin is { } enable)
        {
            frame.Commit.SetPin(enable, true);
        }

        return frame;
    }
}
