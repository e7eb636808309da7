using System.Buffers.Binary;
using System.Numerics;

namespace Beamformer.Dsp;

/// <summary>Long lists of numbers in a stored file: base64 of little-endian 32-bit values. A complex one is two floats.</summary>
internal static class PackedValues
{
    public static string Pack(IEnumerable<Complex> values) =>
        Pack(values.SelectMany(value => new[] { value.Real, value.Imaginary }).Select(part => BitConverter.SingleToInt32Bits((float)part)));

    public static string Pack(IEnumerable<int> values)
    {
        var words = values.ToArray();
        var bytes = new byte[sizeof(int) * words.Length];
        foreach (var (index, word) in words.Index())
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(sizeof(int) * index), word);
        }

        return Convert.ToBase64String(bytes);
    }

    public static int[] Integers(string text, string place)
    {
        var bytes = new byte[text.Length];
        Require.That(
            Convert.TryFromBase64String(text, bytes, out var count) && count % sizeof(int) == 0,
            place,
            "its numbers are damaged."
        );
        return
        [
            .. Enumerable
                .Range(0, count / sizeof(int))
                .Select(index => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(sizeof(int) * index))),
        ];
    }

    public static Complex[] Complexes(string text, long count, string place)
    {
        var parts = Array.ConvertAll(Integers(text, place), BitConverter.Int32BitsToSingle);
        Require.That(parts.Length == 2 * count && parts.All(float.IsFinite), place, $"it should hold {count} finite complex numbers.");
        return [.. parts.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
    }
}
