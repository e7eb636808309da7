using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

internal sealed class PresetOperations(PresetStore store, LiveSetup live, SolverQueue queue, Journal journal, ChangeSignal changed)
{
    /// <summary>Rises when the list has changed.</summary>
    public int Revision => store.Revision;

    public Task<PresetList> ListAsync() => queue.UseFilesAsync(store.List);

    public Task<BeamCommand> GetAsync(string name) => queue.UseFilesAsync(() => store.Get(name));

    /// <summary>Stores a command that this array can carry out, without standing nulls, and completes once it is on the disk.</summary>
    public async Task<Preset> SaveAsync(Caller caller, string name, BeamCommand command)
    {
        var own = ArraySetup.WithoutStandingNulls(command);
        await queue.RunForAsync(caller, Lane.Planning, cancellation => live.Current.Solver.SolveCancellably(own, cancellation));
        var preset = await queue.UseFilesAsync(() => store.Save(name, own));
        Announce(caller, $"saved preset {Spelling.Quoted(name)}");
        return preset;
    }

    public async Task DeleteAsync(Caller caller, string name)
    {
        await queue.UseFilesAsync(() => store.Delete(name));
        Announce(caller, $"deleted preset {Spelling.Quoted(name)}");
    }

    private void Announce(Caller caller, string what)
    {
        journal.Record(caller.Source, what);
        changed.Notify();
    }
}
