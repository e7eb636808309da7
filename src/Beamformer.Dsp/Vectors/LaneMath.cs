using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

/// <summary>
/// Elementary functions of float vectors, only as exact as choosing a chip's code needs. The polynomials are minimax fits.
/// </summary>
internal static class LaneMath<TLanes>
    where TLanes : struct, ILanes<TLanes, float>
{
    /// <summary>Adding this to a value under 2²² leaves its nearest integer, in two's complement, in the low bits.</summary>
    public const float RoundingBias = 12582912;

    /// <summary>The angle of (x, y), from −π to π, within 6e-7 rad. It is 0 at the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Atan2(TLanes y, TLanes x)
    {
        TLanes ySign = y & TLanes.All(-0f),
            absX = x & Bits(0x7FFF_FFFF),
            absY = y ^ ySign;
        var ratio = TLanes.Min(absX, absY) / TLanes.Max(TLanes.Max(absX, absY), TLanes.All(1e-30f));
        var square = ratio * ratio;
        var sum = TLanes.MulAdd(square, TLanes.All(0.00681169033f), TLanes.All(-0.0336038942f));
        sum = TLanes.MulAdd(square, sum, TLanes.All(0.0796232755f));
        sum = TLanes.MulAdd(square, sum, TLanes.All(-0.13233319f));
        sum = TLanes.MulAdd(square, sum, TLanes.All(0.198078091f));
        sum = TLanes.MulAdd(square, sum, TLanes.All(-0.333173673f));
        sum = TLanes.MulAdd(square, sum, TLanes.All(0.999996111f));
        var angle = sum * ratio;
        angle = TLanes.IfLess(absX, absY, TLanes.All(MathF.PI / 2) - angle, angle);
        return TLanes.IfLess(x, TLanes.All(0), TLanes.All(MathF.PI) - angle, angle) ^ ySign;
    }

    /// <summary>The base-2 logarithm of a normal positive value, within 5e-6. Zero gives −127.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Log2(TLanes value)
    {
        var exponent = ((value >>> 23) | TLanes.All(1 << 23)) - TLanes.All((1 << 23) + 127);
        var fraction = ((value & Bits(0x007F_FFFF)) | TLanes.All(1)) - TLanes.All(1);
        var sum = TLanes.MulAdd(fraction, TLanes.All(-0.0264569807f), TLanes.All(0.123450126f));
        sum = TLanes.MulAdd(fraction, sum, TLanes.All(-0.279536667f));
        sum = TLanes.MulAdd(fraction, sum, TLanes.All(0.458270083f));
        sum = TLanes.MulAdd(fraction, sum, TLanes.All(-0.718281763f));
        sum = TLanes.MulAdd(fraction, sum, TLanes.All(1.44255313f));
        return TLanes.MulAdd(fraction, sum, exponent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Bits(int bits) => TLanes.All(BitConverter.Int32BitsToSingle(bits));
}
