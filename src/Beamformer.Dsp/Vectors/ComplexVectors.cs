using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Beamformer.Dsp.Vectors;

/// <summary>Sums over complex vectors, with a complex number in each 128-bit lane.</summary>
internal static class ComplexVectors
{
    /// <summary>Σ conj(a)·b, over the length of a.</summary>
    public static Complex Inner(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        var left = MemoryMarshal.Cast<Complex, Vector128<double>>(a);
        var right = MemoryMarshal.Cast<Complex, Vector128<double>>(b)[..left.Length];
        Vector128<double> straight = default,
            crossed = default;
        for (var index = 0; index < left.Length; index++)
        {
            straight += left[index] * right[index];
            crossed += left[index] * Swapped(right[index]);
        }

        return new Complex(straight[0] + straight[1], crossed[0] - crossed[1]);
    }

    public static double Power(ReadOnlySpan<Complex> values) => Inner(values, values).Real;

    /// <summary>sums += scale·values, over the length of the sums.</summary>
    public static void AddScaled(Span<Complex> sums, Complex scale, ReadOnlySpan<Complex> values)
    {
        var into = MemoryMarshal.Cast<Complex, Vector128<double>>(sums);
        var from = MemoryMarshal.Cast<Complex, Vector128<double>>(values)[..into.Length];
        var real = Vector128.Create(scale.Real);
        var imaginary = Vector128.Create(-scale.Imaginary, scale.Imaginary);
        for (var index = 0; index < into.Length; index++)
        {
            into[index] += (real * from[index]) + (imaginary * Swapped(from[index]));
        }
    }

    public static void Scale(Span<Complex> values, double scale)
    {
        var parts = MemoryMarshal.Cast<Complex, double>(values);
        TensorPrimitives.Multiply(parts, scale, parts);
    }

    /// <summary>The largest real or imaginary part by size, which is within √2 of the largest magnitude and cannot underflow.</summary>
    public static double LargestPart(ReadOnlySpan<Complex> values)
    {
        var parts = MemoryMarshal.Cast<Complex, double>(values);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(parts);
        var byLane = Vector<double>.Zero;
        foreach (var vector in vectors)
        {
            byLane = Vector.MaxNative(byLane, Vector.Abs(vector));
        }

        var largest = 0.0;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, byLane[lane]);
        }

        foreach (var part in parts[(vectors.Length * Vector<double>.Count)..])
        {
            largest = double.MaxNative(largest, Math.Abs(part));
        }

        return largest;
    }

    public static Complex[] Scaled(Complex scale, ReadOnlySpan<Complex> values)
    {
        var scaled = new Complex[values.Length];
        AddScaled(scaled, scale, values);
        return scaled;
    }

    public static Complex[][] Zeros(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new Complex[columns])];

    private static Vector128<double> Swapped(Vector128<double> value) => Vector128.Shuffle(value, Vector128.Create(1L, 0L));
}
