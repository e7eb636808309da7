using System.Numerics;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats.Patterns;

/// <summary>A pattern with named columns: CSV from a range, a script or an HFSS report, and CST's ASCII export.</summary>
internal static partial class PatternTable
{
    private const string Example = "thetaDeg,phiDeg,eThetaRe,eThetaIm,ePhiRe,ePhiIm";

    /// <summary>Tables of levels count too, so that they are refused for having no phase.</summary>
    public static bool Recognises(string text) =>
        Table.FindHeader(text, headings => HasFields(headings) || HasLevels(headings)) is not null;

    public static PatternRows Read(string text, string source)
    {
        if (Table.FindHeader(text, IsHeader) is null)
        {
            throw Unusable(text, source);
        }

        Table.RequireAtMost(text, source, Limits.MaxPatternPoints, $"{Limits.MaxPatternPoints} points");
        var table = Table.Parse(text, source, IsHeader, Example);
        var columns = FieldsIn(table.Headings);

        // CST names the quantity only in the column of the total.
        var total = table.Headings.Select(heading => heading.Name).FirstOrDefault(name => CstTotal().IsMatch(name));
        Require.That(
            total is not ("absrcs" or "absh"),
            source,
            "it holds a radar cross-section or a magnetic field; export the E-field, gain or directivity."
        );
        var rows = new PatternRows(
            source,
            total is not null && table.Headings.Any(heading => heading.Name == "axratio") ? "CST ASCII" : "table"
        );
        if (total == "absdir")
        {
            rows.Warnings.Add(
                "it holds directivity, which leaves out loss and mismatch. For a set of embedded patterns, export the E-field or realised gain."
            );
        }

        var (eTheta, ePhi) = (Component("theta"), Component("phi"));
        table.RequireClearAngles([
            .. columns
                .Where(column => column is { Part: FieldPart.Phase, Unit: "" } && !SaysUnit(table, column))
                .Select(column => column.Column),
        ]);
        var (theta, phi, frequenciesHz) = (table.Find("theta")!.Value, table.Find("phi")!.Value, table.FrequenciesHz());
        for (var row = 0; row < table.RowCount; row++)
        {
            rows.Add(
                frequenciesHz?[row],
                new PatternPoint(table.LineOf(row), table.AngleDeg(row, theta), table.AngleDeg(row, phi), eTheta(row), ePhi(row))
            );
        }

        return rows;

        Func<int, Complex> Component(string name)
        {
            FieldColumn[] own = [.. columns.Where(column => column.Component == name)];
            if (own.Length > 0)
            {
                return Reader(table, own, total is not (null or "abse"), source);
            }

            rows.Warnings.Add($"no column gives E{name}, so it is taken as zero.");
            return _ => Complex.Zero;
        }
    }

    private static Func<int, Complex> Reader(Table table, FieldColumn[] columns, bool isPower, string source)
    {
        var name = $"E{columns[0].Component}";
        if (One(FieldPart.Real) is { } real && One(FieldPart.Imaginary) is { } imaginary)
        {
            var (toReal, toImaginary) = (real.Converter(false, source), imaginary.Converter(false, source));
            return row => new Complex(toReal(table.Number(row, real.Column)), toImaginary(table.Number(row, imaginary.Column)));
        }

        if (One(FieldPart.Magnitude) is not { } magnitude || One(FieldPart.Phase) is not { } phase)
        {
            throw new InvalidInputException(
                source,
                columns.All(column => column.Part == FieldPart.Magnitude)
                    ? $"{name} has a magnitude but no phase, and an array's fields add by phase; export the phase too."
                    : $"{name} is incomplete; give its real and imaginary parts, or its magnitude and phase."
            );
        }

        var convert = magnitude.Converter(isPower || magnitude.IsPower, source);
        var isLevel = magnitude.Unit.StartsWith("db", StringComparison.Ordinal);
        var toDeg = phase.Unit == "" && table.Headings[phase.Column].Name.Contains("angrad") ? 180 / Math.PI : 1;
        return row =>
            table.Number(row, magnitude.Column) is var value && (isLevel || value >= 0)
                ? convert(value)
                    * Units.Phasor(0, phase.Unit == "" ? toDeg * table.Number(row, phase.Column) : table.AngleDeg(row, phase.Column))
                : throw new InvalidInputException(
                    table.PlaceOf(row, magnitude.Column),
                    "a magnitude cannot be negative; if this is a level, put [dB] in the heading."
                );

        FieldColumn? One(FieldPart part) =>
            columns.Where(column => column.Part == part).ToArray() switch
            {
                [] => null,
                [var only] => only,
                _ => throw new InvalidInputException(source, $"two columns give the same part of {name}; keep one."),
            };
    }

    /// <summary>HFSS puts the unit of a phase in its function's name, as in ang_rad(rETheta).</summary>
    private static bool SaysUnit(Table table, FieldColumn column) =>
        table.Headings[column.Column] is var heading
        && (heading.Unit != "" || heading.Name.Contains("angdeg") || heading.Name.Contains("angrad"));

    private static InvalidInputException Unusable(string text, string source)
    {
        if (Table.FindHeader(text, headings => HasFields(headings) || HasLevels(headings)) is not var (index, _, headings))
        {
            return new InvalidInputException(
                source,
                $"it is no pattern that is known; give HFSS .ffd, CST ASCII or .ffs, FEKO .ffe, NEC-2 output, or a table with a header like {Example}."
            );
        }

        return new InvalidInputException(
            $"{source}, line {index + 1}",
            HasFields(headings) ? "no columns give θ and φ; head them thetaDeg and phiDeg, with θ measured from +z."
                : headings.Any(heading => PhaseWord().IsMatch(heading.Name))
                    ? $"the columns do not give the θ and φ components of the field; export those, under a header like {Example}."
                : "the columns give levels but no phase, and an array's fields add by phase; measure or export the complex field."
        );
    }

    private static bool IsHeader(Heading[] headings) =>
        HasFields(headings) && headings.Any(heading => heading.Name == "theta") && headings.Any(heading => heading.Name == "phi");

    private static bool HasFields(Heading[] headings) => headings.Length >= 3 && FieldsIn(headings).Length > 0;

    private static bool HasLevels(Heading[] headings) =>
        headings.Length >= 2
        && headings.Any(heading => LevelWord().IsMatch(heading.Name) || heading.Unit.StartsWith("db", StringComparison.Ordinal))
        && headings.Any(heading => AngleWord().IsMatch(heading.Name))
        && !headings.Any(heading => heading.Name is "element" or "x");

    private static FieldColumn[] FieldsIn(IEnumerable<Heading> headings) => [.. headings.Select(FieldColumn.Of).OfType<FieldColumn>()];

    [GeneratedRegex("^abs(e|h|p|dir|gain|grlz|rcs)$")]
    private static partial Regex CstTotal();

    [GeneratedRegex("^(gain|level|power|mag|amp|abs|directivity|reali[sz]edgain|messwert|pegel|db|re$|real$)|db[im]?$")]
    private static partial Regex LevelWord();

    [GeneratedRegex("^(theta|phi|az|el|azimuth|elevation|angle|winkel|position.+)$")]
    private static partial Regex AngleWord();

    [GeneratedRegex("phase|^(im|imag|arg)$|^c?ang(deg|rad)")]
    private static partial Regex PhaseWord();
}
