using System.Text.RegularExpressions;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Formats;

/// <summary>A skyline, as a table of azimuth and elevation. With no headings, they are in that order and in degrees.</summary>
internal static partial class HorizonFile
{
    private const string Example = "azimuthDeg,elevationDeg";

    // The comma goes first, since "0, 5" would also split at its blank.
    private const string Separators = ",;\t| ";

    private static readonly string[] Azimuth = ["azimuth", "azim", "azi", "az", "bearing"];
    private static readonly string[] Elevation = ["elevation", "elev", "el", "altitude", "alt", "horizon"];

    public static HorizonPoint[] Read(Stream stream, string name)
    {
        var text = TextInput.Read(stream, name, Limits.MaxTextFileBytes);
        Table.RequireAtMost(text, name, ZoneRules.MaxHorizonPoints, $"{ZoneRules.MaxHorizonPoints} points");
        var table = Table.TryParse(text, name, IsHeader) ?? Bare(text, name);
        Require.That(
            table.RowCount is >= 2 and <= ZoneRules.MaxHorizonPoints,
            name,
            $"a horizon needs 2 to {ZoneRules.MaxHorizonPoints} points, and this has {table.RowCount}."
        );

        var azimuth = table.Find(Azimuth)!.Value;
        var elevation = table.Find(Elevation)!.Value;
        table.RequireClearAngles(azimuth, elevation);
        double AngleDeg(int row, int column, double minDeg, double maxDeg) =>
            Math.Clamp(table.AngleDeg(row, column, minDeg, maxDeg), minDeg, maxDeg);

        HorizonPoint[] points =
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(row => new HorizonPoint(AngleDeg(row, azimuth, -180, 360), AngleDeg(row, elevation, -90, 90))),
        ];
        RequireClockwise(points, table);
        return points;
    }

    private static bool IsHeader(Heading[] headings) =>
        headings.Any(heading => Azimuth.Contains(heading.Name)) && headings.Any(heading => Elevation.Contains(heading.Name));

    private static Table Bare(string text, string name)
    {
        var lines = text.Split('\n');
        var first = Array.FindIndex(lines, RowStart().IsMatch);
        Require.That(first >= 0, name, $"it has no rows of numbers; give a table like {Example}.");
        var separator = Separators.FirstOrDefault(candidate =>
            CellsOf(lines[first], candidate) is [var a, var b] && IsNumber(a) && IsNumber(b)
        );
        Require.That(
            separator != default,
            $"{name}, line {first + 1}",
            $"this is not an azimuth and an elevation; give two numbers, or head the columns like {Example}."
        );

        // Headings that are not known may name the columns the other way round, or count the azimuth from south.
        var above = Array.FindLastIndex(lines[..first], line => line.Trim().Length > 0);
        Require.That(
            above < 0 || lines[above].TrimStart() is ['#' or '%', ..] || CellsOf(lines[above], separator).Length != 2,
            $"{name}, line {above + 1}",
            $"these headings are not known; write {Example}, or start the line with # if it is a title."
        );
        return Table.WithoutHeader(text, name, first, separator, Azimuth[0], Elevation[0]);
    }

    private static string[] CellsOf(string line, char separator) =>
        line.Replace("\"", "").Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool IsNumber(string cell) => NumberText.TryParse(cell.TrimEnd('°').Replace(',', '.'), out _);

    private static void RequireClockwise(HorizonPoint[] points, Table table)
    {
        var azimuthsDeg = ZoneRules.RisingAzimuthsDeg(points);
        for (var row = 1; row < points.Length; row++)
        {
            Require.That(
                azimuthsDeg[row] >= azimuthsDeg[row - 1] && azimuthsDeg[row] <= azimuthsDeg[0] + 360,
                table.PlaceOf(row),
                "by here the points have gone round more than once; list them clockwise."
            );
        }
    }

    // A number, or what a spreadsheet writes in its place, which must not pass for a comment or a title.
    [GeneratedRegex(@"^[\s""|,;]*([+−-]?[.,]?[0-9]|#(N/A|NV|[A-ZÄÖÜ/0]+[!?]|#{2,}\s*[,;\t])|(?i:nan|inf|n/a)\b)")]
    private static partial Regex RowStart();
}
