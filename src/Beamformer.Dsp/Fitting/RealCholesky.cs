using System.Numerics.Tensors;

namespace Beamformer.Dsp.Fitting;

/// <summary>A = L·Lᵀ, a row at a time on the caller's thread. MathNet's takes the thread pool, and cannot be stopped.</summary>
internal sealed class RealCholesky
{
    private readonly double[][] _lower;

    /// <summary>Factorises in place. Row i of <paramref name="lower"/> holds A's columns 0 to i.</summary>
    public RealCholesky(double[][] lower, Action<double> reportFraction, CancellationToken cancellation)
    {
        _lower = lower;
        foreach (var (index, row) in lower.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            SubstituteForward(row.AsSpan(0, index));
            var pivot = row[index] - TensorPrimitives.SumOfSquares<double>(row.AsSpan(0, index));
            row[index] = pivot > 0 ? Math.Sqrt(pivot) : throw new ArgumentException("The matrix is not positive definite.", nameof(lower));
            reportFraction(Math.Pow((double)index / lower.Length, 3));
        }
    }

    public long SizeBytes => (long)sizeof(double) * _lower.Length * (_lower.Length + 1) / 2;

    /// <summary>Replaces b with the x of A·x = b.</summary>
    public void Solve(Span<double> values)
    {
        SubstituteForward(values);
        for (var row = values.Length - 1; row >= 0; row--)
        {
            values[row] /= _lower[row][row];
            TensorPrimitives.MultiplyAdd(_lower[row].AsSpan(0, row), -values[row], values[..row], values[..row]);
        }
    }

    /// <summary>The diagonal of A⁻¹: the squared lengths of the columns of L⁻¹.</summary>
    public double[] InverseDiagonal(CancellationToken cancellation)
    {
        var diagonal = new double[_lower.Length];
        var column = new double[_lower.Length];
        for (var first = 0; first < column.Length; first++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var row = first; row < column.Length; row++)
            {
                var before = TensorPrimitives.Dot<double>(_lower[row].AsSpan(first..row), column.AsSpan(first..row));
                column[row] = ((row == first ? 1 : 0) - before) / _lower[row][row];
            }

            diagonal[first] = TensorPrimitives.SumOfSquares<double>(column.AsSpan(first));
        }

        return diagonal;
    }

    /// <summary>Replaces b with the y of L·y = b, for as many rows as b has.</summary>
    private void SubstituteForward(Span<double> values)
    {
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = (values[row] - TensorPrimitives.Dot<double>(_lower[row].AsSpan(0, row), values[..row])) / _lower[row][row];
        }
    }
}
