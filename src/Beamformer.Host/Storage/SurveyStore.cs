using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Storage;

/// <summary><paramref name="Done"/> counts the readings of complete placings, since only those are solved or built on.</summary>
internal sealed record SurveySummary(
    string Id,
    string StartedAt,
    string Instrument,
    int Done,
    int Total,
    int PlacingsDone,
    bool Solved,
    SurveySettings Settings,
    double? ReadingsPerSecond = null
)
{
    public static SurveySummary Of(SurveyFile file) =>
        new(
            file.Header.Id,
            file.Header.StartedAt,
            file.Header.Instrument,
            file.PlacingsDone * file.PlacingReadings,
            file.Header.Total,
            file.PlacingsDone,
            file.Header.Solved,
            file.Header.Settings,
            file.ReadingsPerSecond
        );
}

/// <summary>The oldest comes first.</summary>
internal sealed record SurveyList(IReadOnlyList<SurveySummary> Surveys, IReadOnlyList<DamagedFile> Damaged);

/// <summary>The array's surveys, a file for each.</summary>
internal sealed class SurveyStore(UnitFolder folder)
{
    private const int MaxSurveys = 100;
    private const string FolderName = "surveys";
    private const string Pattern = "*.jsonl";

    public string ArrayId => folder.Name;

    private string Folder => folder.PathOf(FolderName);

    public SurveyList List()
    {
        var (surveys, damaged) = StateDirectory.ReadEach(Folder, Pattern, path => SurveySummary.Of(Read(path)));
        return new SurveyList(surveys, damaged);
    }

    public SurveyFile Get(string id) => Read(ExistingPathOf(id));

    /// <summary>Stores what there is so far, and returns a stream that takes the further lines.</summary>
    public FileStream Begin(SurveyFile file)
    {
        var path = PathOf(file.Header.Id);
        Require.That(
            File.Exists(path) || StateDirectory.FilesIn(Folder, Pattern).Length < MaxSurveys,
            "",
            $"{MaxSurveys} surveys are stored already; delete some."
        );
        Replace(file);
        return StateDirectory.Guarded(path, () => new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0));
    }

    public void Replace(SurveyFile file) => StateDirectory.WriteDurably(PathOf(file.Header.Id), file.ToText());

    /// <summary>Leaves alone one that lacks readings, or that has been deleted meanwhile.</summary>
    public void MarkSolved(SurveyFile file)
    {
        if (file.Readings.Count == file.Header.Total && !file.Header.Solved && Has(file.Header.Id))
        {
            Replace(file with { Header = file.Header with { Solved = true } });
        }
    }

    public void Delete(string id) => StateDirectory.DeleteDurably(ExistingPathOf(id));

    /// <summary>Copies of another folder's surveys, but for those that are here already.</summary>
    public IEnumerable<FileWrite> Copying(SurveyStore other) =>
        other
            .List()
            .Surveys.Where(survey => !Has(survey.Id))
            .Select(survey => new FileWrite(NameOf(survey.Id), () => other.Get(survey.Id).ToText()));

    private static SurveyFile Read(string path)
    {
        var name = Path.GetFileName(path);
        var file = SurveyFile.Parse(UserFiles.ReadText(path), name);
        Require.That(FileNameOf(file.Header.Id) == name, name, $"it holds another survey; rename it to {FileNameOf(file.Header.Id)}.");
        return file;
    }

    private static string FileNameOf(string id) =>
        $"{string.Concat(id.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'))}.jsonl";

    private static string NameOf(string id) => $"{FolderName}/{FileNameOf(id)}";

    private bool Has(string id) => File.Exists(PathOf(id));

    private string PathOf(string id) => folder.PathOf(NameOf(id));

    private string ExistingPathOf(string id) =>
        Has(id) ? PathOf(id) : throw new NotFoundException($"There is no survey {Spelling.Quoted(id)}.");
}
