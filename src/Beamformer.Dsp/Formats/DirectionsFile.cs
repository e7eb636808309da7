using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Formats;

/// <summary>A table of directions: θ and φ, or azimuth and elevation.</summary>
internal static class DirectionsFile
{
    private static readonly string[] Theta = ["theta", "colatitude"];
    private static readonly string[] Phi = ["phi"];
    private static readonly string[] Azimuth = ["azimuth", "az"];
    private static readonly string[] Elevation = ["elevation", "el"];

    /// <summary>θ and φ of each row. Those given as θ and φ keep their values, so a cut may run through negative θ.</summary>
    public static (double ThetaDeg, double PhiDeg)[] Parse(string text, string source, Mounting mounting, Action<string>? warn = null)
    {
        var table = Table.Parse(
            text,
            source,
            headings => Has(headings, Theta, Phi) || Has(headings, Azimuth, Elevation),
            "thetaDeg,phiDeg"
        );
        if (table.Headings.Any(heading => heading.Name.StartsWith("freq", StringComparison.Ordinal)))
        {
            warn?.Invoke($"{source}: its frequency column is not used. Every direction is at the beam's frequency.");
        }

        var rows = Enumerable.Range(0, table.RowCount);
        if (table.Find(Theta) is { } theta && table.Find(Phi) is { } phi)
        {
            return [.. rows.Select(row => (table.AngleDeg(row, theta, -180, 360), table.AngleDeg(row, phi)))];
        }

        int azimuth = table.Find(Azimuth)!.Value,
            elevation = table.Find(Elevation)!.Value;
        return
        [
            .. rows.Select(row => mounting.ToDirection(table.AngleDeg(row, azimuth), table.AngleDeg(row, elevation, -90, 90)))
                .Select(direction => (direction.ThetaDeg, direction.PhiDeg)),
        ];
    }

    private static bool Has(Heading[] headings, params string[][] columns) =>
        columns.All(names => headings.Any(heading => names.Contains(heading.Name)));
}
