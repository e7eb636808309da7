using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Formats;

/// <summary>A shaped beam's table: θ, the gain in decibels, and φ unless the beam is round.</summary>
internal static class GainsFile
{
    private static readonly string[] Gain = ["gain", "gaindb", "level", "leveldb"];

    public static WantedGain[] Parse(string text, string source)
    {
        var table = Table.Parse(text, source, headings => headings.Any(heading => heading.Name == "theta") && headings.Any(heading => Gain.Contains(heading.Name)), "thetaDeg,gainDb");
        var (theta, phi, gain) = (table.Find("theta")!.Value, table.Find("phi"), table.Find(Gain)!.Value);
        return [.. Enumerable.Range(0, table.RowCount).Select(row =>
            new WantedGain(table.AngleDeg(row, theta, 0, 180), table.Number(row, gain), phi is null ? null : table.AngleDeg(row, phi.Value)))];
    }
}
