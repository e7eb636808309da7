using System.Globalization;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;

namespace Beamformer.Host.Storage;

internal sealed record ActiveCalibrationFile(int Version, int Id);

/// <summary><paramref name="Active"/> is 0 for none.</summary>
internal sealed record CalibrationList(int Active, IReadOnlyList<CalibrationSummary> Calibrations, IReadOnlyList<DamagedFile> Damaged);

/// <summary>The array's calibrations. None is ever overwritten, so any can be brought back.</summary>
internal sealed class CalibrationStore(StateDirectory state, ArrayIdentity identity)
{
    private const int Version = 1;

    private readonly string _folder = state.PathOf("arrays", identity.Id, "calibrations");
    private readonly string _activePath = state.PathOf("arrays", identity.Id, "active-calibration.json");

    public CalibrationFile Draft(CalibrationResult result, string source, SignalPath path) =>
        new(Version, 0, identity.Id, StateDirectory.Now, source, path, result);

    public CalibrationList List(ArraySetup setup)
    {
        var (files, damaged) = StateDirectory.ReadEach(_folder, "*.json", path => CalibrationSummary.Of(Read(path)));
        return new CalibrationList(setup.Calibration?.Id ?? 0, [.. files.OrderBy(file => file.Id)], damaged);
    }

    public CalibrationFile Get(int id) =>
        File.Exists(PathOf(id)) ? Read(PathOf(id)) : throw new NotFoundException($"There is no calibration {id} of this array.");

    /// <summary>Stores a draft, and returns it with its number. Call it within a change of the live setup, which keeps callers apart.</summary>
    public CalibrationFile Add(CalibrationFile draft)
    {
        var file = draft with
        {
            Id =
                1
                + StateDirectory
                    .FilesIn(_folder, "*.json")
                    .Select(path => int.TryParse(Path.GetFileNameWithoutExtension(path), out var id) ? id : 0)
                    .DefaultIfEmpty()
                    .Max(),
        };
        StateDirectory.WriteDurably(PathOf(file.Id), JsonFormat.Write(file));
        return file;
    }

    /// <summary>The array with this calibration, or with none, which is remembered for the next start.</summary>
    public ArraySetup Activate(ArraySetup setup, CalibrationFile? file)
    {
        var next = setup.WithCalibration(file);
        StateDirectory.WriteDurably(_activePath, JsonFormat.Write(new ActiveCalibrationFile(Version, file?.Id ?? 0)));
        return next;
    }

    /// <summary>A damaged calibration leaves the service running, so that another can be chosen, and it says so until then.</summary>
    public ArraySetup Restore(ArraySetup setup)
    {
        try
        {
            return File.Exists(_activePath) && VersionedJson.ReadFile<ActiveCalibrationFile>(_activePath, Version).Id is > 0 and var id
                ? setup.WithCalibration(Get(id))
                : setup;
        }
        catch (Exception error) when (error is InvalidInputException or NotFoundException)
        {
            return setup.WithCalibration(
                null,
                $"The array is NOT calibrated: its calibration cannot be loaded, and has been kept in {_folder}. {error.Message}"
            );
        }
    }

    private CalibrationFile Read(string path)
    {
        var file = VersionedJson.ReadFile<CalibrationFile>(path, Version);
        Require.That(file.Array == identity.Id, Path.GetFileName(path), "it was made on another array.");
        return file;
    }

    private string PathOf(int id) => Path.Combine(_folder, $"{id.ToString("D4", CultureInfo.InvariantCulture)}.json");
}
