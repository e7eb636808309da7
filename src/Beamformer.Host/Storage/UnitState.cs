using Beamformer.Dsp.Formats;
using Beamformer.Host.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Storage;

/// <summary>
/// The stored state of the array that is served: locked, restored, and compared with the configuration. Its methods that write are for
/// one caller at a time.
/// </summary>
internal sealed class UnitState : IDisposable
{
    private readonly StateDirectory _state;
    private readonly UnitFolder _folder;
    private readonly ArrayIdentity _identity;
    private readonly UnitLock? _lock;
    private readonly List<string> _warnings = [];
    private volatile Doubts _doubts;

    /// <exception cref="ServiceFaultException">Another service is using the folder.</exception>
    public UnitState(StateDirectory state, UnitFolder folder, ArrayIdentity identity, ArraySetup configured)
    {
        _state = state;
        _folder = folder;
        _identity = identity;
        _lock = TakeLock();
        try
        {
            Drafts.RemoveStale(state);
            Tolerating(folder.UndoUnfinishedChange);
            var elements = new ElementStore(folder);
            Restored = new CalibrationStore(folder).Restore(elements.Restore(configured, mayHaveShrunk: configured.File.Id is not null));
            _doubts = FindDoubts();
            if (_doubts.Change is null)
            {
                // While it may be another unit's state, nothing in it is corrected.
                Tolerating(() => elements.DropStaleOverrides(Restored));
                Tolerating(() => SaveIfChanged(_doubts.Record));
            }
        }
        catch
        {
            _lock?.Dispose();
            throw;
        }
    }

    /// <summary>The configuration, with the disabled elements and the calibration that were stored at the start.</summary>
    public ArraySetup Restored { get; }

    public string Folder => _folder.Root;

    /// <summary>What could not be written at the start.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>A state that was left behind stops counting once the array has all that it held.</summary>
    public StateNotice[] NoticesFor(ArraySetup setup)
    {
        var doubts = _doubts;
        var leftBehind = doubts
            .LeftBehind.Where(other => other.HoldsMoreThan(setup))
            .Select(other => StateNotice.OfLeftBehind(other, setup));
        return doubts.Change is { } change ? [change, .. leftBehind] : [.. leftBehind];
    }

    /// <summary>Copies a left-behind state here, and returns the array with it. The other folder stays as it is.</summary>
    public ArraySetup Adopt(string name, ArraySetup setup)
    {
        var folder = _doubts.LeftBehind.Single(other => other.Folder.Name == name).Folder;
        using var held = UnitLock.TryTake(folder) ?? throw new ConflictException($"Another service is using {folder.Root}. Stop it first.");
        folder.UndoUnfinishedChange();

        var other = OtherUnit.Read(folder);
        var (next, files) = Adoption.Of(other, _folder, setup);
        var record = _doubts.Record with
        {
            Adopted = [.. _doubts.Record.Adopted.Union([name, .. other.Record?.Adopted ?? []])],
            Settled = [.. _doubts.Record.Settled.Union([other.Mark, .. other.Record?.Settled ?? []])],
        };
        _folder.Write([.. files, UnitRecords.Recording(record)]);
        _doubts = _doubts with { Record = record, LeftBehind = [.. _doubts.LeftBehind.Where(left => left.Folder != folder)] };
        return next;
    }

    /// <summary>
    /// Drops notices for good, and changes nothing else: what was left behind stays there, and what is in use stays in use.
    /// </summary>
    public void Settle(IReadOnlyList<StateNotice> notices, ArraySetup setup)
    {
        bool IsNamed(string folder) => notices.Any(notice => notice.Folder == folder);

        var doubts = _doubts;
        if (IsNamed(_folder.Name))
        {
            doubts = doubts with { Change = null, Record = UnitRecord.Of(setup, _identity, doubts.Record) };
        }

        var marks = doubts.LeftBehind.Where(other => IsNamed(other.Folder.Name)).Select(other => other.Mark);
        doubts = doubts with
        {
            Record = doubts.Record with { Settled = [.. doubts.Record.Settled.Union(marks)] },
            LeftBehind = [.. doubts.LeftBehind.Where(other => !IsNamed(other.Folder.Name))],
        };
        _folder.Write(UnitRecords.Recording(doubts.Record));
        _doubts = doubts;
    }

    public void Dispose() => _lock?.Dispose();

    private UnitLock? TakeLock()
    {
        try
        {
            return UnitLock.TryTake(_folder)
                ?? throw new ServiceFaultException(
                    $"Another service is using this array's stored state in {_folder.Root}. If it serves this array, use it or stop it. "
                        + "If this is another unit, give each an \"id\" in its configuration, or its own --state-dir."
                );
        }
        catch (StorageException error)
        {
            Warn(error);
            return null;
        }
    }

    private Doubts FindDoubts()
    {
        var stored = new UnitRecords(_folder).Current;
        var present = UnitRecord.Of(Restored, _identity, stored);
        var own = OtherUnit.Read(_folder);
        var holdsState = own.Calibration is not null || own.Disabled.Count > 0 || own.Elements?.Enabled.Count > 0;
        var change = stored is not null && holdsState ? StateNotice.OfChange(stored, present, _folder.Name) : null;

        OtherUnit[] leftBehind = [];
        Tolerating(() => leftBehind = OtherUnit.LeftBehind(_state, _identity, present, Restored));
        return new Doubts(change is null ? present : stored!, change, leftBehind);
    }

    private void SaveIfChanged(UnitRecord record)
    {
        if (new UnitRecords(_folder).Current is not { } stored || JsonFormat.Write(stored) != JsonFormat.Write(record))
        {
            _folder.Write(UnitRecords.Recording(record));
        }
    }

    /// <summary>A disk that is full or read-only must not keep anyone from steering, or from going safe.</summary>
    private void Tolerating(Action useDisk)
    {
        try
        {
            useDisk();
        }
        catch (StorageException error)
        {
            Warn(error);
        }
    }

    private void Warn(StorageException error)
    {
        if (_warnings.Count == 0)
        {
            _warnings.Add($"The stored state could not be locked or brought up to date at the start. {error.Message}");
        }
    }

    /// <summary>The record stays the earlier configuration's for as long as there is a <paramref name="Change"/>.</summary>
    private sealed record Doubts(UnitRecord Record, StateNotice? Change, OtherUnit[] LeftBehind);
}
