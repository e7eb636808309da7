using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Storage;

internal sealed record RunSummary(string Id, string StartedAt, string Instrument, int Done, int Total, CalibrationSettings Settings)
{
    public static RunSummary Of(ReadingsFile run) =>
        new(run.Header.Id, run.Header.StartedAt, run.Header.Instrument, run.Readings.Count, run.Header.Total, run.Header.Settings);
}

internal sealed record RunList(IReadOnlyList<RunSummary> Runs, IReadOnlyList<DamagedFile> Damaged);

/// <summary>The array's calibration readings, a file for each run.</summary>
internal sealed class ReadingsStore(UnitFolder folder, UnitRecords records)
{
    private const int MaxRuns = 1000;
    private const string FolderName = "readings";
    private const string Pattern = "*.jsonl";

    public string ArrayId => folder.Name;

    private string Folder => folder.PathOf(FolderName);

    public RunList List()
    {
        var (runs, damaged) = StateDirectory.ReadEach(Folder, Pattern, path => RunSummary.Of(Read(path)));
        return new RunList(runs, damaged);
    }

    public ReadingsFile? Find(string id) => Has(id) ? Read(PathOf(id)) : null;

    public ReadingsFile Get(string id) => Find(id) ?? throw NoSuchRun(id);

    /// <summary>Takes readings that a client kept, if they are of this array, or of one whose state it has adopted.</summary>
    public ReadingsFile Accept(string text, string source)
    {
        var file = ReadingsFile.Parse(text, source);
        Require.That(
            file.Header.Array == ArrayId || records.Current?.Adopted.Contains(file.Header.Array) == true,
            source,
            $"these readings are of another array, or of other wiring ({Spelling.Quoted(file.Header.Array)}, and this is {ArrayId}); measure again."
        );
        return file;
    }

    /// <summary>Stores what there is so far, and returns a stream that takes the further lines.</summary>
    public FileStream Begin(ReadingsFile file)
    {
        var path = PathOf(file.Header.Id);
        Require.That(
            File.Exists(path) || StateDirectory.FilesIn(Folder, Pattern).Length < MaxRuns,
            "",
            $"{MaxRuns} runs are stored already; delete some."
        );
        StateDirectory.WriteDurably(path, file.ToText());
        return StateDirectory.Guarded(path, () => new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0));
    }

    public void Delete(string id) => StateDirectory.DeleteDurably(Has(id) ? PathOf(id) : throw NoSuchRun(id));

    /// <summary>Copies of another folder's runs, but for those that are here already.</summary>
    public IEnumerable<FileWrite> Copying(ReadingsStore other) =>
        other.List().Runs.Where(run => !Has(run.Id)).Select(run => new FileWrite(NameOf(run.Id), () => other.Get(run.Id).ToText()));

    private static NotFoundException NoSuchRun(string id) => new($"There is no run {Spelling.Quoted(id)}.");

    private static ReadingsFile Read(string path) => ReadingsFile.Parse(UserFiles.ReadText(path), Path.GetFileName(path));

    private static string NameOf(string id) =>
        $"{FolderName}/{string.Concat(id.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'))}.jsonl";

    private bool Has(string id) => File.Exists(PathOf(id));

    private string PathOf(string id) => folder.PathOf(NameOf(id));
}
