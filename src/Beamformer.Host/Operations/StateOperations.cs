using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Settling doubts about stored state, after an edit of the configuration.</summary>
internal sealed class StateOperations(
    UnitState state,
    SetupChanges changes,
    LiveSetup live,
    SolverQueue queue,
    Journal journal,
    ChangeSignal changed
)
{
    public string Folder => state.Folder;

    public IReadOnlyList<StateNotice> Notices => state.NoticesFor(live.Current);

    /// <summary>Takes over the state in a folder. None need be named if only one is on offer. Gives warnings.</summary>
    public async Task<IReadOnlyList<string>> AdoptAsync(Caller caller, string? folder)
    {
        var notice = ToAdopt(folder);
        IReadOnlyList<string> warnings = [];
        if (notice.Kind == StateNoticeKind.LeftBehind)
        {
            // Looked up again in its turn, since another client may have been quicker.
            warnings = await changes.ApplyAsync(caller, setup => state.Adopt(ToAdopt(notice.Folder).Folder, setup));
        }
        else
        {
            await queue.UseFilesAsync(() => state.Settle([notice], live.Current));
        }

        Announce(caller, $"adopted the stored state {notice.Folder}");
        return warnings;
    }

    /// <summary>Drops one folder's notice for good, or with none named, every notice. No state is deleted.</summary>
    public async Task DismissAsync(Caller caller, string? folder)
    {
        var notices = Named(folder);
        await queue.UseFilesAsync(() => state.Settle(notices, live.Current));
        Announce(caller, $"dismissed the notice about the stored state {FoldersOf(notices)}");
    }

    private static string FoldersOf(IEnumerable<StateNotice> notices) => string.Join(", ", notices.Select(notice => notice.Folder));

    private StateNotice[] Named(string? folder)
    {
        var notices = Notices;
        if (notices.Count == 0)
        {
            throw new NotFoundException("No stored state has been left behind, and none is in doubt.");
        }

        StateNotice[] named = [.. notices.Where(notice => folder is null || notice.Folder == folder)];
        return named.Length > 0
            ? named
            : throw new NotFoundException($"There is no notice about {Spelling.Quoted(folder!)}; name one of {FoldersOf(notices)}.");
    }

    private StateNotice ToAdopt(string? folder)
    {
        var named = Named(folder);
        return Array.FindAll(named, notice => notice.CanAdopt) switch
        {
            [var only] => only,
            [] => throw new ConflictException($"{FoldersOf(named)} had another number of elements, so its state cannot be adopted."),
            var several => throw new InvalidInputException(
                nameof(folder),
                $"several states are on offer; name one of {FoldersOf(several)}."
            ),
        };
    }

    private void Announce(Caller caller, string what)
    {
        journal.Record(caller.Source, what);
        changed.Notify();
    }
}
