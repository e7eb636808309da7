using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>A Cholesky factor in floats, which solves for a panel of right-hand sides at a time.</summary>
internal sealed class FactoredGram
{
    // Row i of L before its diagonal, and of Lᴴ after it.
    private readonly SplitVector[] _before;
    private readonly SplitVector[] _after;
    private readonly double[] _diagonal;

    /// <summary>Takes L's entry at a row and a column that is no greater.</summary>
    public FactoredGram(int size, Func<int, int, Complex> lower, CancellationToken cancellation)
    {
        _diagonal = new double[size];
        _before = [.. Enumerable.Range(0, size).Select(row => new SplitVector(row))];
        _after = [.. Enumerable.Range(0, size).Select(row => new SplitVector(size - row - 1))];
        for (var row = 0; row < size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            _diagonal[row] = lower(row, row).Real;
            for (var column = 0; column < row; column++)
            {
                var value = lower(row, column);
                _before[row][column] = value;
                _after[column][row - column - 1] = Complex.Conjugate(value);
            }
        }
    }

    public long SizeBytes => 2L * sizeof(float) * _diagonal.Length * _diagonal.Length;

    /// <summary>Replaces each row b with the x of L·Lᴴ·x = b.</summary>
    public void Solve(ComplexMatrix sides, CancellationToken cancellation)
    {
        var sums = new SplitVector(Lanes.Block);
        for (var firstRow = 0; firstRow < sides.Rows; firstRow += Lanes.Block)
        {
            for (var unknown = 0; unknown < _diagonal.Length; unknown++)
            {
                Substitute(unknown, firstKnown: 0, _before[unknown]);
            }

            for (var unknown = _diagonal.Length - 1; unknown >= 0; unknown--)
            {
                Substitute(unknown, firstKnown: unknown + 1, _after[unknown]);
            }

            void Substitute(int unknown, int firstKnown, SplitVector factors)
            {
                cancellation.ThrowIfCancellationRequested();
                sides.MultiplyPanel(firstRow, firstKnown, factors, sums);
                for (var row = firstRow; row < Math.Min(sides.Rows, firstRow + Lanes.Block); row++)
                {
                    sides[row, unknown] = (sides[row, unknown] - sums[row - firstRow]) / _diagonal[unknown];
                }
            }
        }
    }
}
