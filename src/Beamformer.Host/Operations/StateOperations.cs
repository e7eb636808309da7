using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Settling doubts about stored state, after an edit of the configuration. A folder is given by its name or its path.</summary>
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

    /// <summary>Takes over the state in any folder, also one that was dismissed. None need be named if only one is on offer. Gives warnings.</summary>
    public async Task<IReadOnlyList<string>> AdoptAsync(Caller caller, string? folder)
    {
        var name = NameOf(folder) ?? OnlyOffer();
        IReadOnlyList<string> warnings = [];
        if (name == NameOf(Folder))
        {
            await queue.UseFilesAsync(() => state.Confirm(live.Current));
        }
        else
        {
            warnings = await changes.ApplyAsync(caller, setup => state.Adopt(name, setup));
        }

        Announce(caller, $"adopted the stored state {name}");
        return warnings;
    }

    /// <summary>Stops offering a state that was left behind, or with none named, every one. Nothing is deleted.</summary>
    public async Task DismissAsync(Caller caller, string? folder)
    {
        StateNotice[] named = [.. SomeNotices().Where(notice => folder is null || notice.Folder == NameOf(folder))];
        if (named is [])
        {
            throw new NotFoundException($"There is no notice about {Spelling.Quoted(folder!)}; name one of {FoldersOf(Notices)}.");
        }

        var leftBehind = Array.FindAll(named, notice => notice.Kind == StateNoticeKind.LeftBehind);
        Require.That(
            leftBehind.Length > 0,
            "",
            "That state is in use, so it cannot be dismissed. Adopt it if it suits this array, or give this unit an \"id\" of its own."
        );
        await queue.UseFilesAsync(() => state.Dismiss([.. leftBehind.Select(notice => notice.Folder)]));
        Announce(caller, $"dismissed the stored state {FoldersOf(leftBehind)}");
    }

    private static string? NameOf(string? folder) => folder?.TrimEnd('/', '\\').Split('/', '\\')[^1];

    private static string FoldersOf(IEnumerable<StateNotice> notices) => string.Join(", ", notices.Select(notice => notice.Folder));

    private IReadOnlyList<StateNotice> SomeNotices() =>
        Notices is [_, ..] notices ? notices : throw new NotFoundException("No stored state is on offer, and none is in doubt.");

    /// <summary>If none can be adopted, it is the first, whose refusal then says why.</summary>
    private string OnlyOffer()
    {
        var notices = SomeNotices();
        StateNotice[] offers = [.. notices.Where(notice => notice.CanAdopt)];
        Require.That(offers.Length <= 1, "folder", $"several states are on offer; name one of {FoldersOf(offers)}.");
        return offers.FirstOrDefault(notices[0]).Folder;
    }

    private void Announce(Caller caller, string what)
    {
        journal.Record(caller.Source, what);
        changed.Notify();
    }
}
