using System.Globalization;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Storage;

internal sealed record ActiveCalibrationFile(int Version, int Id);

/// <summary><paramref name="Active"/> is 0 for none.</summary>
internal sealed record CalibrationList(int Active, IReadOnlyList<CalibrationSummary> Calibrations, IReadOnlyList<DamagedFile> Damaged);

/// <summary>The array's calibrations. None is ever overwritten, so any can be brought back.</summary>
internal sealed class CalibrationStore(UnitFolder folder)
{
    private const int Version = 1;
    private const string FolderName = "calibrations";
    private const string ActiveName = "active-calibration.json";

    private string Folder => folder.PathOf(FolderName);

    public static FileWrite Adding(CalibrationFile file) => new(NameOf(file.Id), () => JsonFormat.Write(file));

    /// <summary>Remembers this calibration, or none, for the next start.</summary>
    public static FileWrite Activating(CalibrationFile? file) =>
        new(ActiveName, () => JsonFormat.Write(new ActiveCalibrationFile(Version, file?.Id ?? 0)));

    public CalibrationFile Draft(CalibrationResult result, string source, SignalPath path, DateTimeOffset now) =>
        new(Version, 0, folder.Name, StateDirectory.TextOf(now), source, path, result);

    public CalibrationList List(int activeId)
    {
        var (files, damaged) = StateDirectory.ReadEach(Folder, "*.json", path => CalibrationSummary.Of(Read(path)));
        return new CalibrationList(activeId, [.. files.OrderBy(file => file.Id)], damaged);
    }

    public CalibrationFile Get(int id)
    {
        var path = folder.PathOf(NameOf(id));
        return File.Exists(path) ? Read(path) : throw new NotFoundException($"There is no calibration {id} of this array.");
    }

    /// <summary>0 for none.</summary>
    public int ActiveId()
    {
        var path = folder.PathOf(ActiveName);
        return File.Exists(path) ? VersionedJson.ReadFile<ActiveCalibrationFile>(path, Version).Id : 0;
    }

    /// <summary>Ask within a change of the setup, which keeps callers apart.</summary>
    public int NextId()
    {
        var names = StateDirectory.FilesIn(Folder, "*.json").Select(Path.GetFileNameWithoutExtension);
        return 1 + names.Select(name => int.TryParse(name, out var id) ? id : 0).DefaultIfEmpty().Max();
    }

    /// <summary>A damaged calibration leaves the service running, so that another can be chosen, and it says so until then.</summary>
    public ArraySetup Restore(ArraySetup setup)
    {
        try
        {
            return ActiveId() is > 0 and var id ? setup.WithCalibration(Get(id)) : setup;
        }
        catch (Exception error) when (error is InvalidInputException or NotFoundException)
        {
            var problem =
                $"The array is NOT calibrated: its calibration cannot be loaded, and has been kept in {Folder}. {error.Message}"
                + " Calibrate again, or choose another with \"beamformer calibrate use\".";
            return setup.WithCalibration(null, problem);
        }
    }

    private static string NameOf(int id) => $"{FolderName}/{id.ToString("D4", CultureInfo.InvariantCulture)}.json";

    private CalibrationFile Read(string path)
    {
        var file = VersionedJson.ReadFile<CalibrationFile>(path, Version);
        Require.That(file.Array == folder.Name, Path.GetFileName(path), "it was made on another array.");
        return file;
    }
}
