using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats;

// Columns that hold quantities with units.
internal sealed partial class Table
{
    private static readonly Dictionary<string, double> MetresPer = new (string Names, double Metres)[]
    {
        ("m meter meters metre metres", 1),
        ("cm centimeter centimeters centimetre centimetres", 1e-2),
        ("mm millimeter millimeters millimetre millimetres", 1e-3),
        ("um", 1e-6),
        ("in inch inches", 0.0254),
        ("mil mils", 25.4e-6),
        ("ft feet", 0.3048),
    }
        .SelectMany(unit => unit.Names.Split(' ').Select(name => (name, unit.Metres)))
        .ToDictionary();

    public static IEnumerable<string> LengthUnits => MetresPer.Keys;

    public IReadOnlyList<Heading> Headings => _headings;

    public int LineOf(int row) => _rows[row].Line;

    public bool IsBlank(int row, int column) => string.IsNullOrEmpty(_rows[row].Cells.ElementAtOrDefault(column));

    public double Number(int row, int column) => Number(row, column, _headings[column].Unit == "db" ? "dB" : "");

    /// <summary>
    /// The unit of a heading with one of these names, as in "x [mm]" or "xMm". Empty if it has none, and null for another name.
    /// </summary>
    public static string? UnitIn(Heading heading, string[] names, IEnumerable<string> units) =>
        names.Contains(heading.Name)
            ? heading.Unit
            : units.FirstOrDefault(unit =>
                heading.Name.EndsWith(unit, StringComparison.Ordinal) && names.Contains(heading.Name[..^unit.Length])
            );

    /// <summary>The column with one of these names, which may end in one of the units.</summary>
    public (int Column, string Unit)? FindWithUnit(string[] names, IEnumerable<string> units)
    {
        var found = _headings
            .Select((heading, column) => (Column: column, Unit: UnitIn(heading, names, units)))
            .Where(entry => entry.Unit is not null)
            .ToArray();
        Require.That(found.Length <= 1, _source, $"two columns give {names[0]}; keep one.");
        return found is [var only] ? (only.Column, only.Unit!) : null;
    }

    /// <summary>
    /// The column with one of these names, which the header is known to have. Linear values would pass for decibels, so it must say which.
    /// </summary>
    public int DecibelColumn(string[] names)
    {
        var column = Find(names)!.Value;
        var (name, unit) = _headings[column];
        Require.That(
            unit is "db" or "dbi" || (unit == "" && name.EndsWith("db", StringComparison.Ordinal)),
            _source,
            "the gain's unit is not clear; give it in decibels, under gainDb."
        );
        return column;
    }

    /// <summary>A column of lengths in metres, and whether its heading gave a unit.</summary>
    public (double[] Metres, bool HasUnit)? Lengths(params string[] names)
    {
        if (FindWithUnit(names, LengthUnits) is not var (column, unit))
        {
            return null;
        }

        var inTitle = LengthUnitInTitle().Match(_top).Groups["unit"];
        Require.That(
            unit != "" || !inTitle.Success,
            _source,
            $"the top of the file speaks of {inTitle}, but {names[0]} has no unit; write it like \"{names[0]} [mm]\" or \"{names[0]} [m]\"."
        );
        Require.That(
            unit == "" || MetresPer.ContainsKey(unit),
            _source,
            $"{names[0]} is in {Spelling.Quoted(unit)}; use m, cm, mm, um, in, mil or ft."
        );
        var scale = MetresPer.GetValueOrDefault(unit, 1);
        return ([.. Enumerable.Range(0, RowCount).Select(row => scale * Number(row, column, unit))], unit != "");
    }

    /// <summary>The frequency of each row, or null if there is no such column or it is blank throughout.</summary>
    public double[]? FrequenciesHz()
    {
        var rows = Enumerable.Range(0, RowCount);
        if (
            FindWithUnit(["frequency", "freq", "f"], FrequencyUnit.Names) is not var (column, unit)
            || rows.All(row => IsBlank(row, column))
        )
        {
            return null;
        }

        var frequenciesHz = new double[RowCount];
        foreach (var row in rows)
        {
            // Most rows repeat the frequency of the one before, and there may be millions.
            var cell = _rows[row].Cells.ElementAtOrDefault(column) ?? "";
            frequenciesHz[row] = row > 0 && cell == _rows[row - 1].Cells[column] ? frequenciesHz[row - 1] : FrequencyHz(row, column);
            if (unit == "" && frequenciesHz[row] < 1e6 && !cell.EndsWith("hz", StringComparison.OrdinalIgnoreCase))
            {
                throw new InvalidInputException(
                    PlaceOf(row, column),
                    "the heading has no unit, and this is too low to be in hertz; write frequencyHz or frequencyGHz."
                );
            }
        }

        return frequenciesHz;
    }

    /// <summary>Refuses angles with no unit that all stay within 2π, since they may well be radians.</summary>
    public void RequireClearAngles(params int[] columns)
    {
        if (columns.Length > 0 && columns.All(column => _headings[column].Unit == ""))
        {
            var largest = columns.Max(column => Enumerable.Range(0, RowCount).Max(row => Math.Abs(AngleDeg(row, column))));
            var name = _headings[columns[0]].Name;
            Require.That(
                largest is 0 or > Math.Tau + 0.01,
                _source,
                $"{name} has no unit, and its values are small enough to be radians; write {name}Rad or {name}Deg."
            );
        }
    }

    [GeneratedRegex(
        @"(\bin\s+|\bunits?\W{1,3}|[\[(])(?<unit>mm|cm|mils?|inch(es)?|feet|(milli|centi)met(er|re)s?)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LengthUnitInTitle();
}
