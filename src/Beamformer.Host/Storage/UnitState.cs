using Beamformer.Dsp;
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
            var switched = elements.Restore(configured, mayHaveShrunk: configured.File.Id is not null);
            Restored = new CalibrationStore(folder).Restore(switched).WithStanding(new NullStore(folder).Read());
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

    /// <summary>The configuration, with the disabled elements, calibration and standing nulls that were stored at the start.</summary>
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

    /// <summary>Copies another folder's state here, and returns the array with it. That folder stays as it is.</summary>
    public ArraySetup Adopt(string name, ArraySetup setup)
    {
        var folder = OtherUnit.FoldersBeside(_state, _identity).FirstOrDefault(found => found.Name == name)
            ?? throw new NotFoundException(
                $"There is no {_identity.Reality} array's folder {Spelling.Quoted(name)} in {_state.PathOf(UnitFolder.Parent)}."
            );
        using var held = UnitLock.TryTake(folder) ?? throw new ConflictException($"Another service is using {folder.Root}. Stop it first.");
        folder.UndoUnfinishedChange();

        var other = OtherUnit.Read(folder);
        Require.That(
            other.ElementCount == setup.Array.Count,
            name,
            $"that array had {other.ElementCount} elements, so its state cannot be adopted; dismiss it."
        );
        var (next, files) = Adoption.Of(other, _folder, setup);
        var record = _doubts.Record with
        {
            Adopted = [.. _doubts.Record.Adopted.Union([name, .. other.Record?.Adopted ?? []])],
            Settled = [.. _doubts.Record.Settled.Union([other.Mark, .. other.Record?.Settled ?? []])],
        };
        _folder.Write([.. files, UnitRecords.Recording(record)]);
        _doubts = _doubts with { Record = record, LeftBehind = [.. _doubts.LeftBehind.Where(left => left.Folder.Name != name)] };
        return next;
    }

    /// <summary>Records that the state which is in use belongs to this configuration.</summary>
    public void Confirm(ArraySetup setup) => Save(_doubts with { Change = null, Record = UnitRecord.Of(setup, _identity, _doubts.Record) });

    /// <summary>Stops offering what was left behind in these folders, until it changes.</summary>
    public void Dismiss(IReadOnlyList<string> folders)
    {
        var dismissed = Array.FindAll(_doubts.LeftBehind, other => folders.Contains(other.Folder.Name));
        var record = _doubts.Record with { Settled = [.. _doubts.Record.Settled.Union(dismissed.Select(other => other.Mark))] };
        Save(_doubts with { Record = record, LeftBehind = [.. _doubts.LeftBehind.Except(dismissed)] });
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
        var own = OtherUnit.Read(_folder);
        var present = UnitRecord.Of(Restored, _identity, own.Record);

        // Version 0.1.0 kept only the name, and only beside the disabled elements.
        var stored = own.Record ?? present with { Name = own.Name ?? present.Name };
        var holdsState = own.Calibration is not null || own.Disabled.Count > 0 || own.Elements?.Enabled.Count > 0;
        var change =
            holdsState ? StateNotice.OfChange(stored, present, _folder.Name)
            : own.Nulls.Count > 0 ? StateNotice.OfOtherOwner(stored, present, _folder.Name, "standing nulls")
            : null;

        OtherUnit[] leftBehind = [];
        Tolerating(() => leftBehind = OtherUnit.LeftBehind(_state, _identity, present, Restored, holdsState));
        return new Doubts(change is null ? present : stored, change, leftBehind);
    }

    private void Save(Doubts doubts)
    {
        _folder.Write(UnitRecords.Recording(doubts.Record));
        _doubts = doubts;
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
