using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Beamformer.Dsp.Fitting;

/// <summary>A = L·Lᴴ, as <see cref="RealCholesky"/> does it for a real matrix.</summary>
internal sealed class ComplexCholesky
{
    private readonly Complex[][] _lower;

    /// <summary>Factorises in place. Row i of <paramref name="lower"/> holds A's columns 0 to i.</summary>
    public ComplexCholesky(Complex[][] lower, Action<double> reportFraction, CancellationToken cancellation)
    {
        _lower = lower;
        var turned = new Complex[lower.Length];
        foreach (var (index, row) in lower.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            SubstituteForward(row.AsSpan(0, index), turned);
            var pivot = row[index].Real - TensorPrimitives.SumOfSquares(Parts(row.AsSpan(0, index)));
            row[index] = pivot > 0 ? Math.Sqrt(pivot) : throw new ArgumentException("The matrix is not positive definite.", nameof(lower));
            reportFraction(Math.Pow((double)index / lower.Length, 3));
        }
    }

    public long SizeBytes => (long)sizeof(double) * _lower.Length * (_lower.Length + 1);

    /// <summary>The x of A·x = b.</summary>
    public Complex[] Solve(Complex[] values)
    {
        // Solves the conjugate system, L̄·Lᵀ·x̄ = b̄, whose first half is the factorisation's own step.
        var conjugates = Array.ConvertAll(values, Complex.Conjugate);
        SubstituteForward(conjugates, new Complex[values.Length]);
        for (var row = values.Length - 1; row >= 0; row--)
        {
            var factors = _lower[row];
            conjugates[row] /= factors[row].Real;
            for (var column = 0; column < row; column++)
            {
                conjugates[column] -= factors[column] * conjugates[row];
            }
        }

        return Array.ConvertAll(conjugates, Complex.Conjugate);
    }

    private static ReadOnlySpan<double> Parts(ReadOnlySpan<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    /// <summary>
    /// Replaces b with the y of L̄·y = b. With −j·y kept in <paramref name="turned"/>, each sum is two real dot products.
    /// </summary>
    private void SubstituteForward(Span<Complex> values, Span<Complex> turned)
    {
        for (var row = 0; row < values.Length; row++)
        {
            var factors = Parts(_lower[row].AsSpan(0, row));
            var sum = new Complex(TensorPrimitives.Dot(factors, Parts(values[..row])), TensorPrimitives.Dot(factors, Parts(turned[..row])));
            values[row] = (values[row] - sum) / _lower[row][row].Real;
            turned[row] = new Complex(values[row].Imaginary, -values[row].Real);
        }
    }
}
