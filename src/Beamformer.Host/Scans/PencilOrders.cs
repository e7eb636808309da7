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
        return command.Beams.Any(BeamResolution.NeedsOrder) ? DefaultOver(BeamResolution.OrderRange(command, frequencyHz)) : null;
    }

    public BeamCommand Checked(BeamCommand command)
    {
        CommandValidation.Check(command, array);
        cancellation.ThrowIfCancellationRequested();
        return command with { Beams = BeamResolution.Resolve(command, DefaultOver) };
    }

    private int DefaultOver(FrequencyBand range) =>
        _defaults.TryGetValue(range, out var order) ? order : _defaults[range] = DefaultOrder.For(array, range);
}
