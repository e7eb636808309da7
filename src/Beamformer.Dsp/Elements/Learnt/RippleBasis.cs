using System.Runtime.CompilerServices;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements.Learnt;

/// <summary>The real spherical harmonics of degrees 1 to 4, each with a mean square of 1. Stored files depend on their order.</summary>
internal static class RippleBasis
{
    public const int MaxDegree = 4;
    public const int Count = ((MaxDegree + 1) * (MaxDegree + 1)) - 1;

    public static int DegreeOf(int term) => (int)Math.Sqrt(term + 1);

    /// <summary>Whether it is the same all round the boresight, as a reshaping is.</summary>
    public static bool IsRound(int term) => term < Count && term + 1 == DegreeOf(term) * DegreeOf(term);

    public static void Fill(Vector3D unit, Span<double> values) => Fill<SingleLane>(new(unit.X), new(unit.Y), new(unit.Z), values);

    /// <summary>For a direction in each lane. Each term takes a whole vector of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<TLanes>(TLanes x, TLanes y, TLanes z, Span<double> values)
        where TLanes : struct, ILanes<TLanes, double>
    {
        values = values[..(Count * TLanes.Count)];
        var zz = z * z;

        // The powers of x + jy.
        var first = new ComplexLanes<TLanes>(x, y);
        var second = first * first;
        var third = second * first;
        var fourth = second * second;

        Round(values, 0, Math.Sqrt(3), z);
        Pair(values, 1, Math.Sqrt(3), first);
        Round(values, 3, Math.Sqrt(5.0 / 4), Line(3, zz, -1));
        Pair(values, 4, Math.Sqrt(15), z * first);
        Pair(values, 6, Math.Sqrt(15.0 / 4), second);
        Round(values, 8, Math.Sqrt(7.0 / 4), z * Line(5, zz, -3));
        Pair(values, 9, Math.Sqrt(21.0 / 8), Line(5, zz, -1) * first);
        Pair(values, 11, Math.Sqrt(105.0 / 4), z * second);
        Pair(values, 13, Math.Sqrt(35.0 / 8), third);
        Round(values, 15, 3.0 / 8, (Line(35, zz, -30) * zz) + TLanes.All(3));
        Pair(values, 16, Math.Sqrt(45.0 / 8), z * Line(7, zz, -3) * first);
        Pair(values, 18, Math.Sqrt(45.0 / 16), Line(7, zz, -1) * second);
        Pair(values, 20, Math.Sqrt(315.0 / 8), z * third);
        Pair(values, 22, Math.Sqrt(315.0 / 64), fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Line<TLanes>(double slope, TLanes value, double offset)
        where TLanes : struct, ILanes<TLanes, double> => TLanes.MulAdd(TLanes.All(slope), value, TLanes.All(offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Round<TLanes>(Span<double> values, int term, double factor, TLanes value)
        where TLanes : struct, ILanes<TLanes, double> => (TLanes.All(factor) * value).Store(values, term * TLanes.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pair<TLanes>(Span<double> values, int term, double factor, ComplexLanes<TLanes> wave)
        where TLanes : struct, ILanes<TLanes, double>
    {
        (TLanes.All(factor) * wave.Real).Store(values, term * TLanes.Count);
        (TLanes.All(factor) * wave.Imaginary).Store(values, (term + 1) * TLanes.Count);
    }
}
