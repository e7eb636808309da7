using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>A complex value for each element, as one row of floats: the real parts and then the imaginary ones, each half padded.</summary>
internal static class SplitRow
{
    public static int LengthFor(int elements) => 2 * Lanes.Padded(elements);

    public static AlignedRows<float> Rows(int count, int elements) => new(count, LengthFor(elements));

    public static Complex Get(ReadOnlySpan<float> row, int element) => new(row[element], row[(row.Length / 2) + element]);

    public static void Set(Span<float> row, int element, Complex value)
    {
        row[element] = (float)value.Real;
        row[(row.Length / 2) + element] = (float)value.Imaginary;
    }

    public static void Conjugate(Span<float> row) => TensorPrimitives.Negate<float>(row[(row.Length / 2)..], row[(row.Length / 2)..]);

    public static void CopyTo(ReadOnlySpan<float> row, SplitVector vector)
    {
        row[..(row.Length / 2)].CopyTo(vector.Real);
        row[(row.Length / 2)..].CopyTo(vector.Imaginary);
    }

    public static void Fill(Span<float> row, ReadOnlySpan<Complex> values, double scale = 1)
    {
        var imaginary = row[(row.Length / 2)..];
        for (var element = 0; element < values.Length; element++)
        {
            row[element] = (float)(scale * values[element].Real);
            imaginary[element] = (float)(scale * values[element].Imaginary);
        }
    }
}
