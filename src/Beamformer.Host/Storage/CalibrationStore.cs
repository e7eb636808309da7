using System.Globalization;
using System.Text;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Storage;

/// <summary>Those that are loaded at the start: the one that was last made active, and the other path's. 0 is none.</summary>
internal sealed record ActiveCalibrationFile(int Version, int Id, int OtherId = 0);

/// <summary><paramref name="Active"/> was last made active, and each path has its own. 0 is none.</summary>
internal sealed record CalibrationList(
    int Active,
    IReadOnlyList<CalibrationSummary> Calibrations,
    IReadOnlyList<DamagedFile> Damaged,
    int ActiveTransmit = 0,
    int ActiveReceive = 0
);

/// <summary>The array's calibrations. None is ever overwritten, so any can be brought back.</summary>
internal sealed class CalibrationStore(UnitFolder folder)
{
    private const int ActiveVersion = 2;
    private const string FolderName = "calibrations";
    private const string ActiveName = "active-calibration.json";

    private string Folder => folder.PathOf(FolderName);

    private CalibrationSummaries Summaries => field ??= new CalibrationSummaries(folder.Name, Read);

    public static FileWrite Adding(CalibrationFile file) => new(NameOf(file.Id), () => TextOf(file));

    /// <summary>Remembers this setup's calibrations, or that it has none, for the next start.</summary>
    public static FileWrite Activating(ArraySetup setup) =>
        new(ActiveName, () =>
            JsonFormat.Write(new ActiveCalibrationFile(ActiveVersion, setup.Calibration?.Id ?? 0, setup.OtherCalibration?.Id ?? 0))
        );

    /// <summary><paramref name="solver"/> is the one that the result was solved with.</summary>
    public CalibrationFile Draft(CalibrationResult result, BeamSolver solver, string source, SignalPath path, DateTimeOffset now) =>
        new(
            CalibrationFile.CurrentVersion,
            0,
            folder.Name,
            StateDirectory.TextOf(now),
            source,
            path,
            result,
            ModelFingerprint.Of(solver.Nominal, result)
        );

    public CalibrationList List(ArraySetup setup)
    {
        var (files, damaged) = StateDirectory.ReadEach(Folder, "*.json", Summaries.Of);
        return new CalibrationList(
            setup.Calibration?.Id ?? 0,
            [.. files.OrderBy(file => file.Id)],
            damaged,
            setup.CalibrationOn(SignalPath.Transmit)?.Id ?? 0,
            setup.CalibrationOn(SignalPath.Receive)?.Id ?? 0
        );
    }

    public CalibrationFile Get(int id)
    {
        var path = folder.PathOf(NameOf(id));
        return File.Exists(path) ? Read(path) : throw new NotFoundException($"There is no calibration {id} of this array.");
    }

    /// <summary>The one that was last made active, or 0 for none.</summary>
    public int ActiveId() => ActiveIds().LastOrDefault();

    /// <summary>In the order in which they were made active.</summary>
    public int[] ActiveIds()
    {
        var path = folder.PathOf(ActiveName);
        if (!File.Exists(path))
        {
            return [];
        }

        var file = VersionedJson.ReadFile<ActiveCalibrationFile>(path, ActiveVersion, oldestVersion: 1);
        return [.. new[] { file.OtherId, file.Id }.Where(id => id > 0)];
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
        int[] ids = [];
        List<string> causes = [];
        Trying(() => ids = ActiveIds());
        foreach (var id in ids)
        {
            Trying(() => setup = setup.WithCalibration(Get(id)));
        }

        var subject = setup.Calibration is null ? "The array" : "One path";
        return causes.Count == 0
            ? setup
            : setup.WithCalibrationProblem(
                $"{subject} is NOT calibrated: its calibration cannot be loaded, and has been kept in {Folder}. {string.Join(' ', causes)}"
                    + " Calibrate again, or choose another with \"beamformer calibrate use\"."
            );

        void Trying(Action load)
        {
            try
            {
                load();
            }
            catch (Exception error) when (error is InvalidInputException or NotFoundException)
            {
                causes.Add(error.Message);
            }
        }
    }

    /// <summary>What could not be read back is not stored.</summary>
    private static string TextOf(CalibrationFile file)
    {
        var text = JsonFormat.Write(file);
        Require.That(
            Encoding.UTF8.GetByteCount(text) <= CalibrationFile.MaxBytes,
            "",
            $"this calibration comes to over {CalibrationFile.MaxBytes >> 20} MiB, which is too large to store; use fewer frequencies."
        );
        return text;
    }

    private static string NameOf(int id) => $"{FolderName}/{id.ToString("D4", CultureInfo.InvariantCulture)}.json";

    private CalibrationFile Read(string path)
    {
        var file = CalibrationFile.Read(path, Path.GetFileName(path));
        Require.That(file.Array == folder.Name, Path.GetFileName(path), "it was made on another array.");
        return file;
    }
}
