using System.Numerics;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats.Patterns;

/// <summary>HFSS's .ffd: the start, stop and count of θ and of φ, then rows with no angles, in which φ runs fastest.</summary>
internal static partial class HfssFfd
{
    private const string Separators = " \t,;";

    public static bool Recognises(string text)
    {
        var lines = new TextLines(text, "");
        return IsAxis() && IsAxis() && lines.MoveNext() && (Keyword().IsMatch(lines.Current) || Word().Count(lines.Current) == 4);

        bool IsAxis() =>
            lines.MoveNext()
            && Word().Count(lines.Current) == 3
            && Word().Matches(lines.Current.ToString()).All(word => NumberText.TryParse(word.Value, out _));
    }

    public static PatternRows Read(string text, string source)
    {
        var (lines, rows) = (new TextLines(text, source), new PatternRows(source, "HFSS .ffd"));
        var (theta, phi) = (Axis.Read(lines), Axis.Read(lines));
        var size = PatternRows.GridSize(lines, theta.Count, phi.Count);
        var (blocks, filled) = (0, 0);
        int? claimed = null;
        double? frequencyHz = null;
        while (lines.MoveNext())
        {
            if (char.IsLetter(lines.Current[0]) && Keyword().Match(lines.Current.ToString()) is { Success: true } keyword)
            {
                var value = lines.Single(lines.Current[keyword.Length..].Trim(Separators));
                if (!keyword.Groups["one"].Success)
                {
                    claimed = lines.Count(value, Math.Min(Limits.MaxPatternFrequencies, Limits.MaxPatternPoints / size), "frequencies");
                    continue;
                }

                PatternRows.RequireWhole(lines, filled, blocks == 0 && filled == 0 ? 0 : size);
                (frequencyHz, filled, blocks) = (value, 0, blocks + 1);
            }
            else if (lines.Numbers(lines.Current, Separators) is [var a, var b, var c, var d])
            {
                rows.Add(
                    frequencyHz,
                    filled < size
                        ? new PatternPoint(
                            lines.Number,
                            theta.At(filled / phi.Count),
                            phi.At(filled % phi.Count),
                            new Complex(a, b),
                            new Complex(c, d)
                        )
                        : throw lines.Refusal(
                            $"the header promises {size} rows, and this is one more; its third numbers are counts, not steps."
                        )
                );
                filled++;
            }
            else
            {
                throw lines.Refusal("a row needs four numbers with decimal points: the real and imaginary parts of Eθ and of Eφ.");
            }
        }

        PatternRows.RequireWhole(lines, filled, size);
        Require.That(
            (claimed ?? blocks) == blocks,
            source,
            $"it promises {claimed} frequencies but has {blocks}; the file may be cut short, so export it again."
        );
        return rows;
    }

    [GeneratedRegex("^freq(uenc(ies|(?<one>y)))?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Keyword();

    [GeneratedRegex(@"[^\s,;]+")]
    private static partial Regex Word();

    private sealed record Axis(double StartDeg, double StopDeg, int Count)
    {
        public static Axis Read(TextLines lines) =>
            lines.MoveNext() && lines.Numbers(lines.Current, Separators) is [var start, var stop, var count]
                ? new Axis(start, stop, lines.Count(count, Limits.MaxPatternPoints, "angles"))
                : throw lines.Refusal("this should give the start, stop and count of an angle, such as 0 180 91.");

        public double At(int index) => Count == 1 ? StartDeg : StartDeg + ((StopDeg - StartDeg) * index / (Count - 1));
    }
}
