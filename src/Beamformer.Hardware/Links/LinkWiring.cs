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

    public Frame Encode(in Wanted wanted, Frame frame)
    {
        frame.Clear();
        foreach (var bank in wanted.Path is null ? _gainFirst : _phaseFirst)
        {
            bank.Encode(wanted, frame);
        }

        foreach (var bank in _phaseFirst)
        {
            bank.MakeLast(wanted, frame);
        }

        return frame;
    }
}
