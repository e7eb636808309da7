using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Beamformer.Dsp.Vectors;

/// <summary>
/// A <see cref="ComplexMatrix"/> in half the memory, for one so large that a product waits for memory. Each part is a 16-bit share of its
/// column's largest, so it is right to 96 dB under that. Immutable.
/// </summary>
internal sealed class PackedMatrix
{
    private const int PanelRows = Lanes.Block;
    private const int PartBits = 16;
    private const int Step = 1 << PartBits;

    // The processor's own prefetching stops at the end of each page.
    private const int AheadWords = 1024;

    // Leaves room for the rounding of the upper half.
    private const double LargestInteger = short.MaxValue - 1.0;

    // For each panel, column and row, the bits of an integer. Its upper half is the real part, and its lower half the imaginary one.
    private readonly float[] _words;
    private readonly int _first;
    private readonly int _rows;
    private readonly int _vectorBits;

    // By column, what an integer of 1 stands for.
    private readonly float[] _units;

    public PackedMatrix(ComplexMatrix matrix)
    {
        _rows = matrix.Rows;
        _vectorBits = matrix.VectorBits;
        _units = new float[matrix.Columns];

        // Pinned, so that it stays on its cache lines.
        _words = GC.AllocateArray<float>((matrix.PaddedRows * matrix.Columns) + (Lanes.LineBytes / sizeof(float)), pinned: true);
        _first = Lanes.ToLineStart<float>(_words);
        for (var column = 0; column < matrix.Columns; column++)
        {
            PackColumn(matrix, column);
        }
    }

    public long SizeBytes => (long)sizeof(float) * _words.Length;

    /// <summary>product = matrix · vector. It uses the vector up.</summary>
    public void Multiply(SplitVector vector, SplitVector product)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(product.Count, _rows, nameof(product));
        for (var column = 0; column < _units.Length; column++)
        {
            vector.Real[column] *= _units[column];
            vector.Imaginary[column] *= _units[column];
        }

        switch (_vectorBits)
        {
            case 512:
                Multiply<Lanes512<float>>(vector, product);
                break;
            case 256:
                Multiply<Lanes256<float>>(vector, product);
                break;
            default:
                Multiply<Lanes128<float>>(vector, product);
                break;
        }
    }

    /// <summary>Only a hint, which reads nothing and so may point past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(ReadOnlySpan<float> pinned, int index)
    {
        if (Sse.IsSupported)
        {
            var column = (float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(pinned)) + index;
            Sse.Prefetch0(column);
            Sse.Prefetch0(column + (PanelRows / 2));
        }
    }

    private int IndexOf(int row, int column) => _first + (((row / PanelRows * _units.Length) + column) * PanelRows) + (row % PanelRows);

    private void PackColumn(ComplexMatrix matrix, int column)
    {
        var largest = 0.0;
        for (var row = 0; row < _rows; row++)
        {
            var value = matrix[row, column];
            largest = Math.Max(largest, Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary)));
        }

        _units[column] = (float)(largest / LargestInteger / Step);
        var stepsPerUnit = largest > 0 ? LargestInteger / largest : 0;
        for (var row = 0; row < _rows; row++)
        {
            // The real part is read from the whole word, so it is rounded with the lower half in place.
            var value = stepsPerUnit * matrix[row, column];
            var lower = (int)Math.Round(value.Imaginary);
            var upper = (int)Math.Round(value.Real - ((double)lower / Step));
            _words[IndexOf(row, column)] = BitConverter.Int32BitsToSingle((upper * Step) + lower);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply<TLanes>(SplitVector vector, SplitVector product)
        where TLanes : struct, ILanes<TLanes, float>
    {
        ReadOnlySpan<float> words = _words;
        ReadOnlySpan<float> real = vector.Real.AsSpan(0, _units.Length);
        ReadOnlySpan<float> imaginary = vector.Imaginary.AsSpan(0, real.Length);
        for (var row = 0; row < _rows; row += 2 * TLanes.Count)
        {
            ProductSums<TLanes> upper = default,
                lower = default;
            var index = IndexOf(row, 0);
            for (var column = 0; column < real.Length; column++, index += PanelRows)
            {
                Prefetch(words, index + AheadWords);
                var re = TLanes.All(real[column]);
                var im = TLanes.All(imaginary[column]);
                var upperWords = TLanes.Load(words, index);
                upper.Add(TLanes.FromIntegers(upperWords), TLanes.FromIntegers(upperWords << PartBits), re, im);
                var lowerWords = TLanes.Load(words, index + TLanes.Count);
                lower.Add(TLanes.FromIntegers(lowerWords), TLanes.FromIntegers(lowerWords << PartBits), re, im);
            }

            upper.Store(product, row);
            lower.Store(product, row + TLanes.Count);
        }
    }
}
