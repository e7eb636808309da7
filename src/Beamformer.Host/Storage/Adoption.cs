using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>Works out what taking over another folder's state comes to. It writes nothing.</summary>
internal static class Adoption
{
    /// <summary>
    /// The array with the other's disabled elements and calibration, and the files that record this, all its calibrations and its runs.
    /// </summary>
    public static (ArraySetup Next, List<FileWrite> Files) Of(OtherUnit other, UnitFolder own, ArraySetup setup)
    {
        var next = setup.WithDisabled(setup.Array.Disabled.Union(other.Disabled));
        List<FileWrite> files = [ElementStore.Recording(next)];

        // They are numbered after this array's own, so they keep their numbers if it has none.
        var theirs = new CalibrationStore(other.Folder);
        var idOffset = new CalibrationStore(own).NextId() - 1;
        foreach (var summary in theirs.List(activeId: 0).Calibrations)
        {
            var copy = theirs.Get(summary.Id) with { Id = idOffset + summary.Id, Array = own.Name };
            files.Add(CalibrationStore.Adding(copy));
            if (summary.Id == other.Calibration?.Id && other.HasCalibrationMissingFrom(setup))
            {
                next = next.WithCalibration(copy);
                files.Add(CalibrationStore.Activating(copy));
            }
        }

        files.AddRange(ReadingsIn(own).Copying(ReadingsIn(other.Folder)));
        return (next, files);
    }

    private static ReadingsStore ReadingsIn(UnitFolder folder) => new(folder, new UnitRecords(folder));
}
