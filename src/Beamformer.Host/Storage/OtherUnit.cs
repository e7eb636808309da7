using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Storage;

/// <summary>What another folder of the state directory holds, which an edit of this array's configuration may have left behind.</summary>
/// <param name="Folder">Its folder.</param>
/// <param name="Record">Null for a folder that version 0.1.0 wrote.</param>
/// <param name="Elements">Null if no element was ever switched.</param>
/// <param name="Calibration">Its active one.</param>
internal sealed record OtherUnit(UnitFolder Folder, UnitRecord? Record, ElementsFile? Elements, CalibrationSummary? Calibration)
{
    public string? Name => Record?.Name ?? Elements?.Array;

    /// <summary>The names of other units that have adopted it.</summary>
    public IReadOnlyList<string> AdoptedBy { get; private init; } = [];

    public IReadOnlyList<int> Disabled => Elements?.Disabled ?? [];

    /// <summary>Its standing nulls.</summary>
    public IReadOnlyList<PatternNull> Nulls { get; private init; } = [];

    /// <summary>Changes with what there is to adopt. Marks are stored, so one without standing nulls must not mention them.</summary>
    public string Mark =>
        $"{Folder.Name}: calibration {Calibration?.Id ?? 0}, disabled [{NumberList.Format(Disabled)}]"
        + (Nulls.Count == 0 ? "" : $", nulls [{string.Join(", ", Nulls.Select(standing => standing.Standing))}]");

    /// <summary>A folder with no record has the count in its name.</summary>
    public int ElementCount =>
        Record?.ElementCount ?? (Folder.Name.Split('-') is [_, var text, _] && int.TryParse(text, out var count) ? count : 0);

    /// <summary>The states that seem to be this array's under an earlier configuration, and hold something that it now lacks.</summary>
    public static OtherUnit[] LeftBehind(StateDirectory state, ArrayIdentity identity, UnitRecord own, ArraySetup setup, bool hasOwnState)
    {
        OtherUnit[] all = [.. FoldersBeside(state, identity).Select(Read)];
        var kin = Array.FindAll(all, other => other.SeemsToBe(own, hasOwnState) && !UnitLock.IsHeld(other.Folder));
        return
        [
            .. kin.Where(other => other.HoldsMoreThan(setup) && !own.Settled.Contains(other.Mark) && !kin.Any(other.IsContinuedBy))
                .Select(other =>
                    other with
                    {
                        AdoptedBy = [.. all.Where(other.WasAdoptedBy).Select(unit => unit.Record!.Id ?? unit.Record.Name)],
                    }
                ),
        ];
    }

    /// <summary>Those of the other real arrays, or of the other simulated ones.</summary>
    public static IEnumerable<UnitFolder> FoldersBeside(StateDirectory state, ArrayIdentity identity) =>
        StateDirectory
            .FoldersIn(state.PathOf(UnitFolder.Parent), $"{identity.Reality}-*")
            .Where(name => name != identity.Folder)
            .Select(name => new UnitFolder(state, name));

    /// <summary>What cannot be read is left out, since it could not be adopted either.</summary>
    public static OtherUnit Read(UnitFolder folder)
    {
        var calibrations = new CalibrationStore(folder);
        return new OtherUnit(
            folder,
            new UnitRecords(folder).Current,
            OrNull(new ElementStore(folder).Read),
            OrNull(() => CalibrationSummary.Of(calibrations.Get(calibrations.ActiveId())))
        )
        {
            Nulls = OrNull(new NullStore(folder).Read) ?? [],
        };
    }

    /// <summary>False once the array has been calibrated since, or has this very calibration.</summary>
    public bool HasCalibrationMissingFrom(ArraySetup setup)
    {
        if (Calibration is null || setup.Calibration is null)
        {
            return Calibration is not null;
        }

        return string.CompareOrdinal(Calibration.CreatedAt, setup.Calibration.CreatedAt) > 0;
    }

    public int[] DisabledButDrivenIn(ArraySetup setup) => [.. Disabled.Except(setup.Array.Disabled)];

    /// <summary>A null of the same name counts as this one, since the interferer may have been located again.</summary>
    public PatternNull[] NullsMissingFrom(ArraySetup setup) =>
        [.. Nulls.ExceptBy(setup.StandingNulls.Select(standing => standing.Standing), standing => standing.Standing)];

    public bool HoldsMoreThan(ArraySetup setup) =>
        HasCalibrationMissingFrom(setup) || DisabledButDrivenIn(setup).Length > 0 || NullsMissingFrom(setup).Length > 0;

    private static T? OrNull<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidInputException or NotFoundException)
        {
            return null;
        }
    }

    /// <summary>Whether a later state has adopted this one as it is, and so stands for it.</summary>
    private bool IsContinuedBy(OtherUnit later) => WasAdoptedBy(later) && later.Record!.Settled.Contains(Mark);

    private bool WasAdoptedBy(OtherUnit unit) => unit.Folder.Name != Folder.Name && unit.Record?.Adopted.Contains(Folder.Name) == true;

    private bool SeemsToBe(UnitRecord own, bool hasOwnState)
    {
        if (Record is null)
        {
            // Little is known of it. An array that has found no state of its own is better asked once too often.
            return Name == own.Name || Folder.Name == own.Layout || (ElementCount == own.ElementCount && !hasOwnState);
        }

        if (own.Configuration is not null && Record.Configuration == own.Configuration)
        {
            return true;
        }

        if (Record.Id is not null && own.Id is not null)
        {
            return false;
        }

        var hasTwoNames = Record.HasOwnName && own.HasOwnName && Record.Name != own.Name;
        return Record.Name == own.Name || Record.Layout == own.Layout || (Record.Wiring == own.Wiring && !hasTwoNames);
    }
}
