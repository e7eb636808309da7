using System.Globalization;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats.Patterns;

/// <summary>The RADIATION PATTERNS tables of NEC-2's printed output.</summary>
internal static partial class NecOutput
{
    private const int NumbersInRow = 11;

    public static bool Recognises(string text) =>
        PatternRows.Top(text).Contains("NUMERICAL ELECTROMAGNETICS CODE", StringComparison.Ordinal) || Title().IsMatch(text);

    public static PatternRows Read(string text, string source)
    {
        var (lines, rows) = (new TextLines(text, source), new PatternRows(source, "NEC-2 output"));
        var (inHeading, inTable) = (false, false);
        double? frequencyHz = null;
        while (lines.MoveNext())
        {
            var line = lines.Current;
            inTable = inTable && RowStart().IsMatch(line);
            if (inTable)
            {
                rows.Add(frequencyHz, ReadRow(lines));
            }
            else if (inHeading)
            {
                if (line.Contains("RANGE", StringComparison.Ordinal))
                {
                    rows.Warnings.Add("the RP card gives a range, so the field includes that distance's loss and delay.");
                }

                inTable = line.StartsWith("DEGREES");
                inHeading = !inTable;
            }
            else if (Frequency().IsMatch(line))
            {
                frequencyHz = FrequencyUnit.ToHz(lines.Single(Frequency().Match(line.ToString()).Groups["mhz"].ValueSpan), "mhz");
            }
            else
            {
                inHeading = Title().IsMatch(line);
            }
        }

        Require.That(
            rows.Count > 0,
            source,
            "this NEC-2 output has no radiation pattern; add a card such as RP 0 37 72 1000 0 0 5 5, and run it again."
        );
        return rows;
    }

    /// <summary>Numbers are picked out by their shape, since the sense is blank at a null and Fortran lets columns touch.</summary>
    private static PatternPoint ReadRow(TextLines lines)
    {
        var line = lines.Current;
        Span<double> numbers = stackalloc double[NumbersInRow];
        var (count, end) = (0, 0);
        foreach (var match in Number().EnumerateMatches(line))
        {
            if (count == NumbersInRow || line[end..match.Index].Trim() is not ("" or "LINEAR" or "RIGHT" or "LEFT"))
            {
                break;
            }

            numbers[count++] = double.Parse(line.Slice(match.Index, match.Length), CultureInfo.InvariantCulture);
            end = match.Index + match.Length;
        }

        return count == NumbersInRow && end == line.Length
            ? new PatternPoint(
                lines.Number,
                numbers[0],
                numbers[1],
                numbers[7] * Units.Phasor(0, numbers[8]),
                numbers[9] * Units.Phasor(0, numbers[10])
            )
            : throw lines.Refusal(
                $"a row of the pattern needs {NumbersInRow} numbers; the file is cut short or damaged, so run NEC-2 again."
            );
    }

    [GeneratedRegex("- RADIATION PATTERNS -")]
    private static partial Regex Title();

    [GeneratedRegex(@"^FREQUENCY\s*[:=]\s*(?<mhz>\S+)\s+MHZ", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Frequency();

    [GeneratedRegex(@"^-?[0-9]*\.[0-9]")]
    private static partial Regex RowStart();

    [GeneratedRegex(@"-?[0-9]{0,9}\.[0-9]+(E[+-][0-9]{2,3})?")]
    private static partial Regex Number();
}
