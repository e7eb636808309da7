using System.Numerics;
using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

/// <summary>A complex double in each lane.</summary>
internal readonly struct ComplexLanes<TLanes>(TLanes real, TLanes imaginary)
    where TLanes : struct, ILanes<TLanes, double>
{
    public readonly TLanes Real = real;
    public readonly TLanes Imaginary = imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> operator +(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> operator -(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> operator *(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), TLanes.MulAdd(a.Real, b.Imaginary, a.Imaginary * b.Real));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> operator *(TLanes scale, ComplexLanes<TLanes> a) => new(scale * a.Real, scale * a.Imaginary);

    /// <summary>scale·a + b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> MulAdd(TLanes scale, ComplexLanes<TLanes> a, ComplexLanes<TLanes> b) =>
        new(TLanes.MulAdd(scale, a.Real, b.Real), TLanes.MulAdd(scale, a.Imaginary, b.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> All(Complex value) => new(TLanes.All(value.Real), TLanes.All(value.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TLanes> Load(SplitDoubles values, int start) =>
        new(TLanes.Load(values.Real, start), TLanes.Load(values.Imaginary, start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(SplitDoubles values, int start)
    {
        Real.Store(values.Real, start);
        Imaginary.Store(values.Imaginary, start);
    }

    /// <summary>The real parts, and straight after them the imaginary ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Span<double> values, int start)
    {
        Real.Store(values, start);
        Imaginary.Store(values, start + TLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Sum() => new(Real.Sum(), Imaginary.Sum());
}
