using System.Numerics;
using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Storage;

/// <param name="Version">Of the format.</param>
/// <param name="Id">Names the survey.</param>
/// <param name="Array">The name of the state folder of the array that it was made on.</param>
/// <param name="StartedAt">In UTC.</param>
/// <param name="Instrument">What the instrument calls itself.</param>
/// <param name="Total">How many readings the whole survey has.</param>
/// <param name="Settings">What is measured, and where.</param>
/// <param name="Solved">Whether the solver has given its answer on all the readings. Until then, the survey counts as unfinished.</param>
internal sealed record SurveyHeader(
    int Version,
    string Id,
    string Array,
    string StartedAt,
    string Instrument,
    int Total,
    SurveySettings Settings,
    bool Solved = false
);

/// <summary><paramref name="ElapsedS"/> counts from the start of its placing's first reading.</summary>
internal readonly record struct SurveyReading(Complex Value, double ElapsedS);

/// <summary>A survey's readings, as JSON Lines: a header, and then [number, re, im, seconds] for each.</summary>
internal sealed record SurveyFile(SurveyHeader Header, IReadOnlyList<SurveyReading> Readings)
{
    public const int Version = 1;

    private static readonly JsonSerializerOptions OneLine = new(JsonFormat.Options) { WriteIndented = false };

    public int PlacingReadings => Header.Total / Header.Settings.Placings.Count;

    public int PlacingsDone => Readings.Count / PlacingReadings;

    /// <summary>The pace of the complete placings, with the latching but without the travel.</summary>
    public double? ReadingsPerSecond =>
        Readings.Chunk(PlacingReadings).Take(PlacingsDone).Sum(placing => placing[^1].ElapsedS) is > 0 and var totalS
            ? Math.Round(PlacingsDone * PlacingReadings / totalS, 3)
            : null;

    public static string LineOf(int number, SurveyReading reading) =>
        $"[{number},{NumberText.Format(reading.Value.Real)},{NumberText.Format(reading.Value.Imaginary)},{NumberText.Format(reading.ElapsedS)}]\n";

    public static SurveyFile Parse(string text, string source)
    {
        var lines = text.Split('\n');
        var header = new JsonInput(lines[0], source).Read<SurveyHeader>(Version);
        var placings = header.Settings.Placings.Count;
        Require.That(
            placings > 0 && header.Total > 0 && header.Total % placings == 0 && header.Settings.FrequenciesHz.Count > 0,
            source,
            "its header does not agree with itself; delete it, and survey again."
        );

        List<SurveyReading> readings = [];
        foreach (var (index, line) in lines.Index().Skip(1).Where(entry => entry.Item.Trim().Length > 0))
        {
            if (readings.Count < header.Total && ReadingIn(line, readings.Count) is { } reading)
            {
                readings.Add(reading);
            }
            else
            {
                // A crash may cut the last line short.
                Require.That(
                    index == lines.Length - 1,
                    $"{source}, line {index + 1}",
                    $"this is not reading {readings.Count}; cut the file short here, and resume the survey."
                );
            }
        }

        return new SurveyFile(header, readings);
    }

    public string ToText() =>
        $"{JsonSerializer.Serialize(Header, OneLine)}\n{string.Concat(Readings.Select((reading, number) => LineOf(number, reading)))}";

    private static SurveyReading? ReadingIn(string line, int expected) =>
        line.Trim() is ['[', .. var inner, ']']
        && inner.Split(',') is [var number, var re, var im, var seconds]
        && number == $"{expected}"
        && NumberText.TryParse(re, out var real)
        && NumberText.TryParse(im, out var imaginary)
        && NumberText.TryParse(seconds, out var elapsedS)
        && double.IsFinite(real + imaginary + elapsedS)
            ? new SurveyReading(new Complex(real, imaginary), elapsedS)
            : null;
}
