using System.Collections.Concurrent;
using System.Text.Json;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>Lists calibrations cheaply. A large file is skimmed for what a list shows, and only once while it stays the same.</summary>
/// <param name="arrayName">The array that they should be of.</param>
/// <param name="readWhole">Reads a file, or says what is wrong with it.</param>
internal sealed class CalibrationSummaries(string arrayName, Func<string, CalibrationFile> readWhole)
{
    private const int LargeBytes = 256 << 10;

    private readonly ConcurrentDictionary<(string Path, long Bytes, DateTime WrittenAt), CalibrationSummary> _large = [];

    public CalibrationSummary Of(string path)
    {
        var file = new FileInfo(path);
        return file is { Exists: true, Length: > LargeBytes and <= CalibrationFile.MaxBytes }
            ? _large.GetOrAdd((path, file.Length, file.LastWriteTimeUtc), _ => Skim(path) ?? CalibrationSummary.Of(readWhole(path)))
            : CalibrationSummary.Of(readWhole(path));
    }

    /// <summary>Null if anything is amiss, since the whole reader explains that better.</summary>
    private CalibrationSummary? Skim(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            var head = JsonSerializer.Deserialize<Head>(stream, JsonFormat.Options);
            return
                head
                    is {
                        Version: >= 1 and <= CalibrationFile.CurrentVersion,
                        Result: { FrequenciesHz.Count: > 0, Findings: not null } result
                    }
                && head.Array == arrayName
                ? new(head.Id, head.CreatedAt, head.Source, head.Path, result.FrequenciesHz, result.Findings.Count, result.Accuracy)
                : null;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed record Head(int Version, int Id, string Array, string CreatedAt, string Source, SignalPath Path, ResultHead Result);

    private sealed record ResultHead(IReadOnlyList<double> FrequenciesHz, IReadOnlyList<Finding> Findings, Accuracy? Accuracy = null);
}
