using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>A fit's answer to each of some patterns, so that its answer to any sum of them is one product. Immutable.</summary>
internal sealed class FitOperator
{
    // A larger one would not stay in a core's own cache.
    private const long MostUnpackedBytes = 1 << 20;

    private readonly int[] _elements;
    private readonly Action<SplitVector, SplitVector> _multiply;
    private readonly double _unit;

    /// <param name="elements">Those that get a weight.</param>
    /// <param name="solved">A row for each pattern, and a column for each of those elements.</param>
    /// <param name="unit">Multiplies every weight.</param>
    public FitOperator(int[] elements, ComplexMatrix solved, double unit)
    {
        _elements = elements;
        _unit = unit;
        var matrix = solved.Transposed();
        var packed = matrix.SizeBytes > MostUnpackedBytes ? new PackedMatrix(matrix) : null;
        _multiply = packed is null ? matrix.Multiply : packed.Multiply;
        SizeBytes = packed?.SizeBytes ?? matrix.SizeBytes;
    }

    /// <summary>What to add to each drive, to cancel what the unused elements leak. Null if none does.</summary>
    public Complex[]? LeakOffsets { get; set; }

    public long SizeBytes { get; }

    /// <summary>Adds the weights for these amounts of the patterns, times a scale. It uses the amounts up. The scratch has room for the array.</summary>
    public void AddWeights(SplitVector amounts, double scale, SplitVector scratch, Span<Complex> weights)
    {
        _multiply(amounts, scratch);
        var factor = scale * _unit;
        var elements = _elements;
        var real = scratch.Real.AsSpan(0, elements.Length);
        var imaginary = scratch.Imaginary.AsSpan(0, elements.Length);
        for (var row = 0; row < elements.Length; row++)
        {
            ref var weight = ref weights[elements[row]];
            weight = new Complex(weight.Real + (factor * real[row]), weight.Imaginary + (factor * imaginary[row]));
        }
    }
}
