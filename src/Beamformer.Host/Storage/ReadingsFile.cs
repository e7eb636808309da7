using System.Numerics;
using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Storage;

/// <param name="Version">Of the format.</param>
/// <param name="Id">Names the run.</param>
/// <param name="Array">The name of the state folder of the array that it was made on.</param>
/// <param name="StartedAt">In UTC.</param>
/// <param name="Instrument">What the instrument calls itself.</param>
/// <param name="Total">How many readings the whole run has.</param>
/// <param name="Settings">What is measured.</param>
internal sealed record ReadingsHeader(
    int Version,
    string Id,
    string Array,
    string StartedAt,
    string Instrument,
    int Total,
    CalibrationSettings Settings
);

/// <summary>
/// One probe position's readings, as JSON Lines: a header, and then [number, re, im] for each. It only ever grows by whole lines.
/// </summary>
internal sealed record ReadingsFile(ReadingsHeader Header, List<Complex> Readings)
{
    public const int Version = 1;

    private static readonly JsonSerializerOptions OneLine = new(JsonFormat.Options) { WriteIndented = false };

    public bool IsComplete => Readings.Count == Header.Total;

    public static string LineOf(int number, Complex reading) =>
        $"[{number},{NumberText.Format(reading.Real)},{NumberText.Format(reading.Imaginary)}]\n";

    public static ReadingsFile Parse(string text, string source)
    {
        var lines = text.Split('\n');
        var header = new JsonInput(lines[0], source).Read<ReadingsHeader>(Version);
        Require.That(
            header.Id.Length is > 0 and <= 40 && header.Id.All(c => char.IsAsciiLetterOrDigit(c) || c == '-'),
            source,
            "its id is damaged; measure again."
        );
        var readings = new List<Complex>();
        foreach (var (index, line) in lines.Index().Skip(1).Where(entry => entry.Item.Trim().Length > 0))
        {
            if (
                line.Trim() is ['[', .. var inner, ']']
                && inner.Split(',') is [var number, var re, var im]
                && number == $"{readings.Count}"
                && readings.Count < header.Total
                && NumberText.TryParse(re, out var real)
                && NumberText.TryParse(im, out var imaginary)
                && double.IsFinite(real + imaginary)
            )
            {
                readings.Add(new Complex(real, imaginary));
            }
            else
            {
                // A crash may cut the last line short, and that reading is simply taken again.
                Require.That(
                    index == lines.Length - 1,
                    $"{source}, line {index + 1}",
                    $"this is not reading {readings.Count}; cut the file short here, and resume the run."
                );
            }
        }

        return new ReadingsFile(header, readings);
    }

    /// <summary>The lines from a reading on. From 0, the header comes first.</summary>
    public string ToText(int from = 0) =>
        (from == 0 ? JsonSerializer.Serialize(Header, OneLine) + "\n" : "")
        + string.Concat(Readings.Index().Skip(from).Select(entry => LineOf(entry.Index, entry.Item)));
}
