using System.Numerics;

namespace Beamformer.Dsp.Formats.Patterns;

/// <summary>One row of a pattern file, with its angles as they were written.</summary>
internal readonly record struct PatternPoint(int Line, double ThetaDeg, double PhiDeg, Complex ETheta, Complex EPhi)
{
    public double Magnitude => Math.Sqrt(ETheta.Power() + EPhi.Power());
}

internal sealed record PatternBlock(double? FrequencyHz, List<PatternPoint> Points);

/// <summary>Collects a pattern file's rows by frequency, and holds every format to the same limits.</summary>
internal sealed class PatternRows(string source, string format)
{
    private const double MaxAngleDeg = 720;

    private readonly Dictionary<double, PatternBlock> _byFrequency = [];

    public string Source => source;

    public string Format => format;

    public List<PatternBlock> Blocks { get; } = [];

    public List<string> Warnings { get; } = [];

    public int Count { get; private set; }

    public void Add(double? frequencyHz, PatternPoint point)
    {
        Check(
            ++Count <= Limits.MaxPatternPoints,
            "the file goes past the limit of 2,000,000 points; export a coarser grid or fewer frequencies."
        );
        Check(
            Math.Abs(point.ThetaDeg) <= MaxAngleDeg && Math.Abs(point.PhiDeg) <= MaxAngleDeg,
            "an angle is beyond two whole turns; check the columns."
        );
        Check(point.Magnitude <= Limits.MaxFileMagnitude, "the field is impossibly large; check the columns and their units.");
        Check(
            frequencyHz is null or (> 0 and <= Limits.MaxFileMagnitude),
            "the frequency of this row is not a usable positive number; correct it."
        );
        if (!_byFrequency.TryGetValue(frequencyHz ?? 0, out var block))
        {
            Check(
                Blocks.Count < Limits.MaxPatternFrequencies,
                $"the file goes past the limit of {Limits.MaxPatternFrequencies} frequencies; export fewer."
            );
            Check(
                Blocks.Count == 0 || (frequencyHz is not null && Blocks[0].FrequencyHz is not null),
                "some rows have a frequency and some have none; give it for all."
            );
            Blocks.Add(_byFrequency[frequencyHz ?? 0] = block = new PatternBlock(frequencyHz, []));
        }

        block.Points.Add(point);

        void Check(bool condition, string problem)
        {
            if (!condition)
            {
                throw new InvalidInputException($"{source}, line {point.Line}", problem);
            }
        }
    }

    /// <summary>The size of a grid that a header claims.</summary>
    public static int GridSize(TextLines lines, double first, double second) =>
        lines.Count(
            (double)lines.Count(first, Limits.MaxPatternPoints, "angles") * lines.Count(second, Limits.MaxPatternPoints, "angles"),
            Limits.MaxPatternPoints,
            "points"
        );

    public static void RequireWhole(TextLines lines, int rows, int claimed) =>
        Require.That(
            rows == claimed,
            lines.Place,
            $"the block that ends here has {rows} rows, but its header promises {claimed}; the file is cut short or damaged, so export it again."
        );

    /// <summary>The start of a text, where a format shows itself.</summary>
    public static ReadOnlySpan<char> Top(string text) => text.AsSpan(0, Math.Min(text.Length, 1 << 14));
}
