using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Beamformer.Dsp.Fitting;

/// <summary>A = L·Lᴴ, as <see cref="RealCholesky"/> does it for a real matrix.</summary>
internal static class ComplexCholesky
{
    /// <summary>Factorises in place. Row i of <paramref name="lower"/> holds A's columns 0 to i.</summary>
    public static void Factorise(Complex[][] lower, Action<double> reportFraction, CancellationToken cancellation)
    {
        var turned = new Complex[lower.Length];
        foreach (var (index, row) in lower.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            SubstituteForward(lower, row.AsSpan(0, index), turned);
            var pivot = row[index].Real - TensorPrimitives.SumOfSquares(Parts(row.AsSpan(0, index)));
            row[index] = pivot > 0 ? Math.Sqrt(pivot) : throw new ArgumentException("The matrix is not positive definite.", nameof(lower));
            reportFraction(Math.Pow((double)index / lower.Length, 3));
        }
    }

    private static ReadOnlySpan<double> Parts(ReadOnlySpan<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    /// <summary>
    /// Replaces b with the y of L̄·y = b. With −j·y kept in <paramref name="turned"/>, each sum is two real dot products.
    /// </summary>
    private static void SubstituteForward(Complex[][] lower, Span<Complex> values, Span<Complex> turned)
    {
        for (var row = 0; row < values.Length; row++)
        {
            var factors = Parts(lower[row].AsSpan(0, row));
            var sum = new Complex(TensorPrimitives.Dot(factors, Parts(values[..row])), TensorPrimitives.Dot(factors, Parts(turned[..row])));
            values[row] = (values[row] - sum) / lower[row][row].Real;
            turned[row] = new Complex(values[row].Imaginary, -values[row].Real);
        }
    }
}
