using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>Works out what taking over another folder's state comes to. It writes nothing.</summary>
internal static class Adoption
{
    /// <summary>
    /// The array with the other's disabled elements, standing nulls and calibration, and the files that record this and copy what it has
    /// stored.
    /// </summary>
    public static (ArraySetup Next, List<FileWrite> Files) Of(OtherUnit other, UnitFolder own, ArraySetup setup)
    {
        var next = setup.WithDisabled(setup.Array.Disabled.Union(other.Disabled));
        List<FileWrite> files = [ElementStore.Recording(next)];
        if (other.NullsMissingFrom(setup) is { Length: > 0 } missing)
        {
            next = next.WithStanding([.. setup.StandingNulls, .. missing]);
            StandingNullRules.CheckCount(next.StandingNulls.Count);
            files.Add(NullStore.Recording(next));
        }

        // They are numbered after this array's own, so they keep their numbers if it has none.
        var theirs = new CalibrationStore(other.Folder);
        var idOffset = new CalibrationStore(own).NextId() - 1;
        List<CalibrationFile> active = [];
        var activeIds = other.HasCalibrationMissingFrom(setup) ? theirs.ActiveIds() : [];
        foreach (var summary in theirs.List(setup).Calibrations)
        {
            var copy = theirs.Get(summary.Id) with { Id = idOffset + summary.Id, Array = own.Name };
            files.Add(CalibrationStore.Adding(copy));
            if (activeIds.Contains(summary.Id) && IsNewer(summary, setup.CalibrationOn(summary.Path)))
            {
                active.Insert(summary.Id == activeIds[^1] ? active.Count : 0, copy);
            }
        }

        if (active.Count > 0)
        {
            next = active.Aggregate(next, (calibrated, copy) => calibrated.WithCalibration(copy));
            files.Add(CalibrationStore.Activating(next));
        }

        files.AddRange(ReadingsIn(own).Copying(ReadingsIn(other.Folder)));
        files.AddRange(new SurveyStore(own).Copying(new SurveyStore(other.Folder)));
        return (next, files);
    }

    private static bool IsNewer(CalibrationSummary theirs, CalibrationSummary? own) =>
        string.CompareOrdinal(theirs.CreatedAt, own?.CreatedAt) > 0;

    private static ReadingsStore ReadingsIn(UnitFolder folder) => new(folder, new UnitRecords(folder));
}
