using System.Numerics;
using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

/// <summary>Complex floats with their parts in arrays of their own, padded with zeros to whole vectors.</summary>
internal sealed class SplitVector(int count)
{
    public int Count => count;

    public float[] Real { get; } = new float[Lanes.Padded(count)];

    public float[] Imaginary { get; } = new float[Lanes.Padded(count)];

    public Complex this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real[index], Imaginary[index]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            Real[index] = (float)value.Real;
            Imaginary[index] = (float)value.Imaginary;
        }
    }

    public static SplitVector Of(ReadOnlySpan<Complex> values)
    {
        var split = new SplitVector(values.Length);
        split.CopyFrom(values);
        return split;
    }

    public void CopyFrom(ReadOnlySpan<Complex> values)
    {
        for (var index = 0; index < values.Length; index++)
        {
            this[index] = values[index];
        }
    }
}
