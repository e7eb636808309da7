using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Beamformer.Dsp.Vectors;

/// <summary>
/// A hardware vector of floats or doubles. .NET's three vector types share no public interface, so this one lets each kernel be written
/// once; the JIT compiles it afresh for each width, with nothing left of the wrapper.
/// </summary>
internal interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    /// <summary>Shifts the bits of each 32-bit lane.</summary>
    static abstract TSelf operator <<(TSelf a, int bits);

    static abstract TSelf operator >>>(TSelf a, int bits);

    static abstract TSelf All(T value);

    /// <summary>Reads the bits of each 32-bit lane as a signed integer, and gives that as a float.</summary>
    static abstract TSelf FromIntegers(TSelf a);

    static abstract TSelf Load(ReadOnlySpan<T> values, int start);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract TSelf MulAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Sqrt(TSelf a);

    /// <summary>For each lane: a &lt; b ? then : otherwise.</summary>
    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    void Store(Span<T> values, int start);

    T Sum();
}

internal static class Lanes
{
    /// <summary>Two of the widest vectors of floats. Kernels take spans whose length is a multiple of this, and do not check it.</summary>
    public const int Block = 32;

    public const int LineBytes = 64;

    /// <summary>The widest vectors that this processor runs at full speed.</summary>
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    public static int Padded(int count) => (count + Block - 1) / Block * Block;

    /// <summary>Where a value that was read from these is. Floats are searched one by one, but their bits a vector at a time.</summary>
    public static int IndexOfBits(this ReadOnlySpan<float> values, float value) =>
        MemoryMarshal.Cast<float, int>(values).IndexOf(BitConverter.SingleToInt32Bits(value));

    /// <summary>
    /// How many values to skip to the start of a cache line, since a vector that straddles two loads at half speed. If the collector
    /// moves the values later, only speed is lost.
    /// </summary>
    public static int ToLineStart<T>(Span<T> values)
    {
        var address = Unsafe.ByteOffset(ref Unsafe.NullRef<T>(), ref MemoryMarshal.GetReference(values));
        return (int)(-address & (LineBytes - 1)) / Unsafe.SizeOf<T>();
    }
}
