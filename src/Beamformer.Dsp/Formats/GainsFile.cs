using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Formats;

/// <summary>A shaped beam's table: θ, the gain in decibels, and φ unless the beam is round.</summary>
internal static class GainsFile
{
    private static readonly string[] Gain = ["gain", "gaindb", "level", "leveldb"];

    public static WantedGain[] Parse(string text, string source)
    {
        var table = Table.Parse(
            text,
            source,
            headings => headings.Any(heading => heading.Name == "theta") && headings.Any(heading => Gain.Contains(heading.Name)),
            "thetaDeg,gainDb"
        );
        var (theta, phi, gain) = (table.Find("theta")!.Value, table.Find("phi"), table.DecibelColumn(Gain));
        if (phi is null && table.Headings.FirstOrDefault(heading => heading.Name is ['p', 'h', ..] or ['a', 'z', ..]).Name is { } nearly)
        {
            throw new InvalidInputException(
                source,
                $"the column {Spelling.Quoted(nearly)} would not be used; name it phiDeg for a map, or remove it for a round beam."
            );
        }

        return
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(row => new WantedGain(
                    table.AngleDeg(row, theta, 0, 180),
                    table.Number(row, gain),
                    phi is null ? null : table.AngleDeg(row, phi.Value)
                )),
        ];
    }
}
