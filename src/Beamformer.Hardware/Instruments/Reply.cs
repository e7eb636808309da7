using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace Beamformer.Hardware.Instruments;

/// <summary>A line, or the contents of a block, with one character for each byte.</summary>
internal readonly record struct Reply(string Text, bool IsBlock)
{
    /// <summary>The start of it, safe to print.</summary>
    public string Excerpt =>
        string.Concat(Text.Take(120).Select(letter => letter is >= ' ' and <= '~' ? letter : '?')) + (Text.Length > 120 ? "…" : "");

    /// <summary>SCPI writes infinity as 9.9E37 and NaN as 9.91E37.</summary>
    public static bool IsMeasured(double value) => Math.Abs(value) < 9.8e37;

    /// <summary>The mean of points that are given as re, im, re, im…</summary>
    public static Complex MeanOfPairs(double[] values)
    {
        var pairs = values.Chunk(2).ToArray();
        return new Complex(pairs.Average(pair => pair[0]), pairs.Average(pair => pair[1]));
    }

    /// <summary>The numbers, or null unless it holds just so many.</summary>
    public double[]? Numbers(int count, bool isLittleEndian = false)
    {
        var items = Text.Split(',');
        var values = new double[count];
        if (
            items.Length == count
            && items
                .Index()
                .All(item => double.TryParse(item.Item, NumberStyles.Float, CultureInfo.InvariantCulture, out values[item.Index]))
        )
        {
            return values;
        }

        if (!IsBlock || (Text.Length != 4 * count && Text.Length != 8 * count))
        {
            return null;
        }

        // ASCII was asked for, so no byte order was set. The maker's default stands unless only the other makes sense.
        double[] usual = Binary(count, isLittleEndian),
            swapped = Binary(count, !isLittleEndian);
        var isMarked = usual.Any(value => Math.Abs(value) is > 9.8e37 and < 1e38 || double.IsNaN(value));
        return !isMarked && !usual.All(IsPlausible) && swapped.All(value => IsPlausible(value) || Math.Abs(value) is > 9.8e37 and < 1e38)
            ? swapped
            : usual;
    }

    private static bool IsPlausible(double value) => Math.Abs(value) is 0 or (> 1e-20 and < 1e6);

    private double[] Binary(int count, bool isLittleEndian) =>
        [
            .. Encoding
                .Latin1.GetBytes(Text)
                .Chunk(Text.Length / count)
                .Select(bytes =>
                    (bytes.Length, isLittleEndian) switch
                    {
                        (4, true) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
                        (4, false) => BinaryPrimitives.ReadSingleBigEndian(bytes),
                        (_, true) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
                        _ => BinaryPrimitives.ReadDoubleBigEndian(bytes),
                    }
                ),
        ];
}
