using System.Numerics;
using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

/// <summary>Complex doubles with their parts in arrays of their own, padded to whole vectors.</summary>
internal readonly struct SplitDoubles(int count)
{
    public double[] Real { get; } = new double[Lanes.Padded(count)];

    public double[] Imaginary { get; } = new double[Lanes.Padded(count)];

    public void Clear()
    {
        Array.Clear(Real);
        Array.Clear(Imaginary);
    }

    /// <summary>Fills the span from the first values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<Complex> values)
    {
        var real = Real.AsSpan(0, values.Length);
        var imaginary = Imaginary.AsSpan(0, values.Length);
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = new Complex(real[index], imaginary[index]);
        }
    }
}
