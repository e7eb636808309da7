using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Control;

namespace Beamformer.Host.Storage;

internal sealed record RunSummary(string Id, string StartedAt, string Instrument, int Done, int Total, CalibrationSettings Settings);

internal sealed record RunList(IReadOnlyList<RunSummary> Runs, IReadOnlyList<DamagedFile> Damaged);

/// <summary>The array's calibration readings, a file for each run.</summary>
internal sealed class ReadingsStore(StateDirectory state, ArrayIdentity identity)
{
    private const int MaxRuns = 1000;

    private readonly string _folder = state.PathOf("arrays", identity.Id, "readings");

    public string ArrayId => identity.Id;

    public RunList List()
    {
        var (runs, damaged) = StateDirectory.ReadEach(_folder, "*.jsonl", Read);
        return new RunList(
            [
                .. runs.Select(run => new RunSummary(
                    run.Header.Id,
                    run.Header.StartedAt,
                    run.Header.Instrument,
                    run.Readings.Count,
                    run.Header.Total,
                    run.Header.Settings
                )),
            ],
            damaged
        );
    }

    public ReadingsFile? Find(string id) => PathOf(id) is var path && File.Exists(path) ? Read(path) : null;

    public ReadingsFile Get(string id) => Find(id) ?? throw new NotFoundException($"There is no run {Spelling.Quoted(id)}.");

    /// <summary>Takes readings that a client kept, if they are of this array.</summary>
    public ReadingsFile Accept(string text, string source)
    {
        var file = ReadingsFile.Parse(text, source);
        Require.That(
            file.Header.Array == identity.Id,
            source,
            $"these readings are of another array, or of other wiring ({Spelling.Quoted(file.Header.Array)}, and this is {identity.Id}); measure again."
        );
        return file;
    }

    /// <summary>Stores what there is so far, and returns a stream that takes the further lines.</summary>
    public FileStream Begin(ReadingsFile file)
    {
        var path = PathOf(file.Header.Id);
        Require.That(
            File.Exists(path) || StateDirectory.FilesIn(_folder, "*.jsonl").Length < MaxRuns,
            "",
            $"{MaxRuns} runs are stored already; delete some."
        );
        StateDirectory.WriteDurably(path, file.ToText());
        FileStream? stream = null;
        StateDirectory.Guarded(path, () => stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0));
        return stream!;
    }

    public void Delete(string id) =>
        StateDirectory.DeleteDurably(
            File.Exists(PathOf(id)) ? PathOf(id) : throw new NotFoundException($"There is no run {Spelling.Quoted(id)}.")
        );

    private static ReadingsFile Read(string path) => ReadingsFile.Parse(UserFiles.ReadText(path), Path.GetFileName(path));

    private string PathOf(string id) =>
        Path.Combine(_folder, $"{string.Concat(id.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'))}.jsonl");
}
