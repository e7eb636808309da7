using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Beamformer.Dsp.Formats;

/// <summary>A column's heading, split into a lower-case name and a unit: "Theta [deg]" and "thetaDeg" are both ("theta", "deg").</summary>
internal readonly partial record struct Heading(string Name, string Unit)
{
    public static Heading Parse(string text)
    {
        var plain = text.ToLowerInvariant()
            .Replace("θ", "theta")
            .Replace("φ", "phi")
            .Replace("ϕ", "phi")
            .Replace("°", "deg")
            .Replace('µ', 'u')
            .Replace('μ', 'u');
        var bracketed = Bracketed().Match(plain);
        var match = bracketed.Success ? bracketed : AngleSuffix().Match(string.Concat(plain.Where(char.IsLetterOrDigit)));
        var name = string.Concat(match.Groups["name"].Value.Where(char.IsLetterOrDigit));
        var unit = match.Groups["unit"].Value.Trim();
        return new Heading(
            AngleSuffix().Match(name).Groups["name"].Value,
            unit.StartsWith("deg", StringComparison.Ordinal) ? "deg"
                : unit.StartsWith("rad", StringComparison.Ordinal) ? "rad"
                : unit
        );
    }

    [GeneratedRegex(@"^(?<name>.+?)\s*[\[(](?<unit>[^\])]*)[\])]\s*$")]
    private static partial Regex Bracketed();

    [GeneratedRegex("^(?<name>.*?)(?<unit>(?<=.)(deg(rees?)?|rad(ians?)?))?$")]
    private static partial Regex AngleSuffix();
}

/// <summary>
/// The one way in for tables, as people and spreadsheets save them: commas, semicolons, tabs, bars or blanks between columns,
/// decimal commas, a title above the header, comments, blank rows, and headings in any case and order.
/// </summary>
internal sealed partial class Table
{
    private const int MaxLinesAboveHeader = 100;
    private const char Blanks = ' ';

    private readonly string _source;
    private readonly string _top;
    private readonly bool _titleSaysRadians;
    private readonly char _separator;
    private readonly Heading[] _headings;
    private readonly List<(int Line, string[] Cells)> _rows = [];

    private Table(string source, string[] lines, int headerIndex, char separator, Heading[] headings)
    {
        (_source, _separator, _headings) = (source, separator, headings);
        _top = string.Join('\n', lines.Take(headerIndex + 1));
        _titleSaysRadians = lines.Take(headerIndex).Any(line => line.Contains("radian", StringComparison.OrdinalIgnoreCase));
        var width = Array.FindLastIndex(headings, heading => heading.Name.Length > 0) + 1;
        for (var index = headerIndex + 1; index < lines.Length; index++)
        {
            var cells =
                CommentOrRule().IsMatch(lines[index]) && !SpreadsheetError().IsMatch(lines[index]) ? [] : Split(lines[index], separator);
            var filled = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
            if (filled > width)
            {
                throw new InvalidInputException(
                    $"{source}, line {index + 1}",
                    $"it has {filled} values under {width} headings; with commas between the columns, numbers need decimal points."
                );
            }

            if (filled > 0 && lines[index] != lines.ElementAtOrDefault(headerIndex))
            {
                _rows.Add((index + 1, cells));
            }
        }

        Require.That(_rows.Count > 0, source, "there are no rows under the header; add some.");
    }

    public static IReadOnlyList<string> FrequencyUnits => FrequencyUnit.Names;

    public static IReadOnlyList<string> TimeUnits { get; } = ["s", "sec", "seconds", "ms", "us"];

    public int RowCount => _rows.Count;

    /// <summary>Reads the table under the first line whose headings satisfy <paramref name="isHeader"/>.</summary>
    public static Table Parse(string text, string source, Func<Heading[], bool> isHeader, string exampleHeader) =>
        TryParse(text, source, isHeader)
        ?? throw (
            FindShortHeader(text, isHeader, exampleHeader) is var (index, missing)
                ? new InvalidInputException(
                    $"{source}, line {index + 1}",
                    $"the header has no {missing} column; write one like {exampleHeader}."
                )
                : new InvalidInputException(source, $"no header names the columns; start the table with a line like {exampleHeader}.")
        );

    /// <summary>The same, but null where there is no such line.</summary>
    public static Table? TryParse(string text, string source, Func<Heading[], bool> isHeader) =>
        FindHeader(text, isHeader) is var (index, separator, headings)
            ? new Table(source, text.Split('\n'), index, separator, headings)
            : null;

    /// <summary>The first line whose headings satisfy <paramref name="isHeader"/>. No row is read, so this is cheap on any file.</summary>
    public static (int Index, char Separator, Heading[] Headings)? FindHeader(string text, Func<Heading[], bool> isHeader)
    {
        var lines = TopLines(text);

        // A title such as "Directions in theta and phi" splits at blanks like a header, so real separators get the first look.
        foreach (var separators in new[] { ",;\t|", $"{Blanks}" })
        {
            for (var index = 0; index < lines.Count; index++)
            {
                foreach (var separator in separators)
                {
                    var headings = SplitHeader(lines[index].TrimStart().TrimStart('#', '%'), separator).Select(Heading.Parse).ToArray();
                    if (isHeader(headings))
                    {
                        return (index, separator, headings);
                    }
                }
            }
        }

        return null;
    }

    /// <summary>The names, bare and with each unit as a suffix, as in "frequencyGHz".</summary>
    public static string[] WithUnits(string[] names, IReadOnlyList<string> units) =>
        [.. names.SelectMany(name => units.Prepend("").Select(unit => name + unit))];

    /// <summary>The column with one of these names, or null.</summary>
    public int? Find(params string[] names)
    {
        var found = Enumerable.Range(0, _headings.Length).Where(column => names.Contains(_headings[column].Name)).ToArray();
        Require.That(found.Length <= 1, _source, $"two columns give {names[0]}; keep one.");
        return found.Length == 0 ? null : found[0];
    }

    /// <summary>The headings of the columns that hold something and have none of these names.</summary>
    public IEnumerable<Heading> OtherHeadings(string[] names) =>
        _headings.Where(
            (heading, column) => !names.Contains(heading.Name) && _rows.Any(row => row.Cells.ElementAtOrDefault(column) is { Length: > 0 })
        );

    public string PlaceOf(int row) => $"{_source}, line {_rows[row].Line}";

    public string PlaceOf(int row, int column) => $"{PlaceOf(row)}: {_headings[column].Name}";

    /// <summary>A frequency in its own unit, as in "2.4 GHz", or else in its heading's, or else in hertz.</summary>
    public double FrequencyHz(int row, int column)
    {
        var (unit, cell) = (UnitOf(column, FrequencyUnits), _rows[row].Cells.ElementAtOrDefault(column) ?? "");
        var hasOwnUnit = cell.EndsWith("hz", StringComparison.OrdinalIgnoreCase);
        return FrequencyText.Parse(
            hasOwnUnit ? (_separator == ';' ? cell.Replace(',', '.') : cell) : NumberText.Format(Number(row, column, "")) + unit,
            PlaceOf(row, column)
        );
    }

    /// <summary>A time, whose heading must give its unit.</summary>
    public double TimeS(int row, int column)
    {
        var unit = UnitOf(column, TimeUnits);
        Require.That(
            unit.Length > 0,
            _source,
            $"the heading {Spelling.Quoted(_headings[column].Name)} has no unit; write timeS, timeMs or timeUs."
        );
        return Number(row, column, "")
            / unit switch
            {
                "ms" => 1e3,
                "us" => 1e6,
                _ => 1,
            };
    }

    public int Whole(int row, int column) => NumberText.ParseWhole(NumberText.Format(Number(row, column, "")), PlaceOf(row, column));

    /// <summary>An angle, converted if its heading says radians.</summary>
    public double AngleDeg(int row, int column)
    {
        var unit = _headings[column].Unit;
        Require.That(unit is "" or "deg" or "rad", _source, $"{_headings[column].Name} is in {Spelling.Quoted(unit)}; use deg or rad.");
        Require.That(
            unit != "" || !_titleSaysRadians,
            _source,
            $"the title speaks of radians, but the heading has no unit; write {_headings[column].Name}Rad or {_headings[column].Name}Deg."
        );
        return unit == "rad" ? double.RadiansToDegrees(Number(row, column, "")) : Number(row, column, "°");
    }

    /// <summary>An angle that must lie in a range, give or take the rounding of a value printed in radians.</summary>
    public double AngleDeg(int row, int column, double minDeg, double maxDeg) =>
        AngleDeg(row, column) is var angle && angle >= minDeg - 0.01 && angle <= maxDeg + 0.01
            ? angle
            : Require.InRange(angle, minDeg, maxDeg, PlaceOf(row, column));

    /// <summary>The unit in a heading's brackets or at the end of its name, or "" if it has none.</summary>
    private string UnitOf(int column, IReadOnlyList<string> units)
    {
        var (name, bracketed) = _headings[column];
        var suffix = units.Where(unit => name.EndsWith(unit, StringComparison.Ordinal)).MaxBy(unit => unit.Length) ?? "";
        Require.That(
            bracketed.Length == 0 || units.Contains(bracketed),
            _source,
            $"{name} is in {Spelling.Quoted(bracketed)}; use one of: {string.Join(", ", units)}."
        );
        Require.That(
            bracketed.Length == 0 || suffix.Length == 0 || suffix == bracketed,
            _source,
            $"the heading {name} [{bracketed}] has two units; keep one."
        );
        return bracketed.Length > 0 ? bracketed : suffix;
    }

    private double Number(int row, int column, string unitSymbol)
    {
        var cell = _rows[row].Cells.ElementAtOrDefault(column) ?? "";
        var digits = cell.EndsWith(unitSymbol, StringComparison.Ordinal) ? cell[..^unitSymbol.Length] : cell;

        if (Thousands().IsMatch(digits))
        {
            digits = string.Concat(digits.Where(c => char.IsAsciiDigit(c) || c is '-' or '−'));
        }
        else if (GroupedDecimal().Match(digits) is { Success: true } grouped)
        {
            digits = digits.Replace(grouped.Groups["mark"].Value, "").Replace(',', '.');
        }

        // Semicolons between columns are the mark of a locale with decimal commas.
        digits =
            _separator == ';' || !digits.Contains(',')
                ? digits.Replace(',', '.')
                : NumberText.WithDecimalPoint(digits, PlaceOf(row, column));
        return NumberText.TryParse(digits, out var value) && double.IsFinite(value)
            ? value
            : throw new InvalidInputException(
                PlaceOf(row, column),
                row == 0 && !_rows[0].Cells.Any(other => other.Any(char.IsDigit))
                        ? "this row has no numbers; if it gives units, move them into the headings, as in theta [deg]."
                    : cell.Length == 0 ? "the value is missing; fill it in, or remove the row."
                    : $"{Spelling.Quoted(cell)} is not a finite number; write it like 12.5."
            );
    }

    /// <summary>A unit in brackets belongs to the name before it. As a column of its own, it would shift all that follow.</summary>
    private static string[] SplitHeader(string line, char separator) =>
        separator == Blanks ? [.. NameWithUnits().Matches(line).Select(match => match.Value)] : Split(line, separator);

    private static string[] Split(string line, char separator)
    {
        if (separator == Blanks)
        {
            return line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        }

        // A lone quote is an inch mark, and must not swallow the rest of the line.
        if (line.AsSpan().Count('"') < 2)
        {
            return line.Split(separator, StringSplitOptions.TrimEntries);
        }

        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All })
            .FromText(line);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    [GeneratedRegex(@"^(\s*([#%]|```)|[\s|:+]*[-=]{3}[-=\s|:+]*$)")]
    private static partial Regex CommentOrRule();

    // A frequency in hertz, as a spreadsheet groups it. With two marks or more, neither can be the decimal one.
    [GeneratedRegex(@"^[+−-]?[1-9][0-9]{0,2}(?<mark>[,.'\u00A0\u202F])[0-9]{3}(\k<mark>[0-9]{3})+$")]
    private static partial Regex Thousands();

    // Such as 1,800.5 and 1.800,5, where the decimal mark shows what the other one is.
    [GeneratedRegex(@"^[+−-]?[1-9][0-9]{0,2}(?<mark>[,.'\u00A0\u202F])[0-9]{3}(\k<mark>[0-9]{3})*(?!\k<mark>)[.,][0-9]+$")]
    private static partial Regex GroupedDecimal();

    // Such as #N/A and #DIV/0!, which start like a comment but stand for a value.
    [GeneratedRegex(@"^\s*#(N/A|NV|[A-ZÄÖÜ/0]+[!?]|#{2,}\s*[,;\t])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"[^\s\[(]+(\s*[\[(][^\])]{0,40}[\])])*")]
    private static partial Regex NameWithUnits();
}
