using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Lets trackers turn their beams one after the other, so that each move builds on all those before it.</summary>
internal sealed class TrackerOperations(ArrayController controller, BeamOperations beams, Journal journal) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);

    // The beams whose absence the journal has been told of, since they were last turned.
    private readonly HashSet<int> _missing = [];

    /// <inheritdoc cref="BeamOperations.TurnAsync"/>
    public async Task<LastSteering?> TurnAsync(Caller caller, int beam, Pointing pointing)
    {
        await _turn.WaitAsync();
        try
        {
            var steering = await beams.TurnAsync(caller, beam, pointing);
            if (steering is not null)
            {
                _missing.Remove(beam);
            }
            else if (controller.Snapshot is { HoldsBeam: true } now && now.Steering.CommandToEdit?.Beams.Count < beam && _missing.Add(beam))
            {
                journal.Record(caller.Source, $"turned nothing, as the command has no beam {beam}");
            }

            return steering;
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();
}
