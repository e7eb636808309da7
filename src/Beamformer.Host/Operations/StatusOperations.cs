using Beamformer.Dsp;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>All that is reported of the array at one moment.</summary>
internal sealed record ArrayStatus(
    ArraySnapshot Snapshot,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<StateNotice> StateNotices,
    UpdateTiming? Timing,
    FittingStatus? Fitting,
    bool IsCalibrationAllowedInZones
);

/// <summary>Looking at the array. None of it waits for a bus, or solves anything.</summary>
internal sealed class StatusOperations(
    ArrayController controller,
    LiveSetup live,
    UnitState state,
    BeamOperations beams,
    SetupChanges changes,
    SolverQueue queue,
    ZonePermission permission,
    Journal journal,
    ChangeSignal changed
)
{
    /// <inheritdoc cref="ArrayController.Ready"/>
    public Task Ready => controller.Ready;

    public ArraySetup Setup => live.Current;

    /// <inheritdoc cref="LiveSetup.Revision"/>
    public int SetupRevision => live.Revision;

    public ArraySnapshot Snapshot => controller.Snapshot;

    /// <inheritdoc cref="ChangeSignal.Next"/>
    public Task NextChange => changed.Next;

    public ArrayStatus Read()
    {
        var snapshot = Snapshot;
        var notices = state.NoticesFor(snapshot.Setup);
        string[] warnings =
        [
            .. changes.WarningsAt(snapshot.Hardware.Sequence),
            .. notices.Select(notice => notice.Message),
            .. state.Warnings,
            .. snapshot.Setup.Warnings,
            .. snapshot.CalibrationWarnings,
            .. snapshot.BeamWarnings,
        ];
        return new ArrayStatus(snapshot, warnings, notices, beams.Timing, live.Fitting, permission.IsGranted);
    }

    /// <summary>The newest entries, oldest first.</summary>
    public Task<JournalEntry[]> ReadJournalAsync(int count)
    {
        Require.InRange(count, 1, Journal.MaxEntries, nameof(count));
        return queue.UseFilesAsync(() => journal.Latest(count));
    }
}
