using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>Steps that are each a whole command.</summary>
internal sealed class ListedSteps : IScanSteps
{
    private readonly BeamCommand[] _commands;

    public ListedSteps(IReadOnlyList<BeamCommand> commands, PencilOrders orders)
    {
        Require.That(
            commands.Count is >= 1 and <= ScanRequest.MaxListLength,
            "steps",
            $"there are {commands.Count}; give 1 to {ScanRequest.MaxListLength}. A sweep, a search or a track can be longer."
        );

        // All are admitted before any is resolved, so that a list which is over the budget is refused at once.
        foreach (var (index, command) in commands.Index())
        {
            InvalidInputException.Within($"steps[{index}]", () => orders.Admit(command));
        }

        _commands = [.. commands.Select(orders.Resolved)];
    }

    public long Count => _commands.Length;

    public long FrequencyPeriod => Count;

    public bool ChangesPath => _commands.Any(command => command.Path != _commands[0].Path);

    public ScanStep this[long index] => new(_commands[index], _commands[index].FrequencyHz);
}
