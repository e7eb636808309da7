using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>A fit's answer to each of some patterns, so that its answer to any sum of them is one product. Immutable.</summary>
internal sealed class FitOperator
{
    private readonly int[] _elements;
    private readonly ComplexMatrix _matrix;
    private readonly double _unit;

    /// <param name="elements">Those that get a weight.</param>
    /// <param name="solved">A row for each pattern, and a column for each of those elements.</param>
    /// <param name="unit">Multiplies every weight.</param>
    public FitOperator(int[] elements, ComplexMatrix solved, double unit)
    {
        _elements = elements;
        _matrix = solved.Transposed();
        _unit = unit;
    }

    /// <summary>What to add to each drive, to cancel what the unused elements leak. Null if none does.</summary>
    public Complex[]? LeakOffsets { get; set; }

    public long SizeBytes => _matrix.SizeBytes;

    /// <summary>Adds the weights for these amounts of the patterns, times a scale. The scratch has room for the array.</summary>
    public void AddWeights(SplitVector amounts, double scale, SplitVector scratch, Span<Complex> weights)
    {
        _matrix.Multiply(amounts, scratch);
        var factor = scale * _unit;
        for (var row = 0; row < _elements.Length; row++)
        {
            weights[_elements[row]] += factor * scratch[row];
        }
    }
}
