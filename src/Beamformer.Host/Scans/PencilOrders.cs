using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Scans;

/// <summary>Checks commands and fills in their pencils' orders, as a steerer needs, without the cost of solving each one.</summary>
internal sealed class PencilOrders(AntennaArray array, CancellationToken cancellation)
{
    private readonly Dictionary<FrequencyBand, int> _defaults = [];

    public AntennaArray Array => array;

    /// <summary>The order that the command's pencils get at a frequency, or null if they all name their own.</summary>
    public int? DefaultFor(BeamCommand command, double frequencyHz)
    {
        cancellation.ThrowIfCancellationRequested();
        var range = command.HoldLevel ?? new FrequencyBand(frequencyHz, frequencyHz);
        return !command.Beams.Any(NeedsOrder) ? null : _defaults.TryGetValue(range, out var order) ? order : _defaults[range] = DefaultOrder.For(array, range);
    }

    public BeamCommand Checked(BeamCommand command)
    {
        CommandValidation.Check(command, array);
        return DefaultFor(command, command.FrequencyHz) is { } order
            ? command with { Beams = [.. command.Beams.Select(beam => NeedsOrder(beam) ? beam with { Order = order } : beam)] }
            : command;
    }

    private static bool NeedsOrder(Beam beam) => beam is { Kind: BeamKind.Pencil, Order: null };
}
