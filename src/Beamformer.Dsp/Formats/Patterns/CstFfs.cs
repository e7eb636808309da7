using System.Numerics;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats.Patterns;

/// <summary>
/// CST's far-field source. Lines that start with // label what follows, and other writers reword them, so only key words count.
/// </summary>
internal static partial class CstFfs
{
    private const int NumbersPerFrequency = 4;

    public static bool Recognises(string text) => Banner().IsMatch(PatternRows.Top(text));

    public static PatternRows Read(string text, string source)
    {
        var (lines, rows) = (new TextLines(text, source), new PatternRows(source, "CST .ffs"));
        var powers = new List<double>();
        var (label, blocks, filled, size) = ("", 0, 0, 0);
        int? claimed = null;
        while (lines.MoveNext())
        {
            if (lines.Current.StartsWith("//"))
            {
                label = lines.Current.ToString().ToLowerInvariant();
            }
            else if (label.Contains("type"))
            {
                Require.That(
                    lines.Current.Equals("farfield", StringComparison.OrdinalIgnoreCase),
                    lines.Place,
                    "the data is not a far field; export the type Farfield."
                );
            }
            else if (label.Contains("power"))
            {
                powers.AddRange(lines.Numbers(lines.Current));
                Require.That(
                    powers.Count <= NumbersPerFrequency * Limits.MaxPatternFrequencies,
                    lines.Place,
                    $"the file goes past the limit of {Limits.MaxPatternFrequencies} frequencies; export fewer."
                );
            }
            else if (label.Contains("frequencies"))
            {
                claimed = lines.Count(lines.Single(lines.Current), Limits.MaxPatternFrequencies, "frequencies");
            }
            else if (label.Contains("position") || label.Contains("axis"))
            {
                double[] usual =
                    label.Contains("position") ? [0, 0, 0]
                    : label.Contains('z') ? [0, 0, 1]
                    : [1, 0, 0];
                if (!lines.Numbers(lines.Current).SequenceEqual(usual))
                {
                    rows.Warnings.Add(
                        "the source has a position or axes of its own, which are not applied. The field is taken in that frame."
                    );
                }
            }
            else if (!label.Contains("version"))
            {
                ReadData(lines.Numbers(lines.Current));
            }
        }

        PatternRows.RequireWhole(lines, filled, size);
        Require.That(
            (claimed ?? blocks) == blocks && powers.Count == NumbersPerFrequency * blocks,
            source,
            $"it promises {claimed ?? (powers.Count / NumbersPerFrequency)} frequencies and lists {powers.Count / NumbersPerFrequency}, but has fields for {blocks}; export it again."
        );
        return rows;

        void ReadData(List<double> numbers)
        {
            if (numbers is [var phis, var thetas] && (filled == size || label.Contains("sample")))
            {
                PatternRows.RequireWhole(lines, filled, size);
                (size, filled, blocks) = (PatternRows.GridSize(lines, phis, thetas), 0, blocks + 1);
                Require.That(
                    powers.Count >= NumbersPerFrequency * blocks,
                    lines.Place,
                    "this block has no frequency; the header must list three powers and a frequency for each."
                );
            }
            else if (numbers is [var first, var second, var a, var b, var c, var d] && blocks > 0)
            {
                var thetaFirst =
                    label.IndexOf("theta", StringComparison.Ordinal) is >= 0 and var at
                    && at < label.IndexOf("phi", StringComparison.Ordinal);
                rows.Add(
                    powers[(NumbersPerFrequency * blocks) - 1],
                    new PatternPoint(
                        lines.Number,
                        thetaFirst ? first : second,
                        thetaFirst ? second : first,
                        new Complex(a, b),
                        new Complex(c, d)
                    )
                );
                filled++;
            }
            else
            {
                throw lines.Refusal(
                    "this should be the two counts of samples, or a row of six numbers after them; the file is cut short or damaged."
                );
            }
        }
    }

    [GeneratedRegex(
        @"^[ \t]*//.{0,60}(farfield source|#\s?frequencies|phi samples)",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex Banner();
}
