using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Elements.Learnt;

/// <summary>The real spherical harmonics of degrees 1 to 4, each with a mean square of 1. Stored files depend on their order.</summary>
internal static class RippleBasis
{
    public const int MaxDegree = 4;
    public const int Count = ((MaxDegree + 1) * (MaxDegree + 1)) - 1;

    public static int DegreeOf(int term) => (int)Math.Sqrt(term + 1);

    /// <summary>Whether it is the same all round the boresight, as a reshaping is.</summary>
    public static bool IsRound(int term) => term < Count && term + 1 == DegreeOf(term) * DegreeOf(term);

    public static void Fill(Vector3D unit, Span<double> values)
    {
        var (x, y, z) = unit;
        var zz = z * z;

        // The real and imaginary parts of (x + jy)^m.
        var (c2, s2) = ((x * x) - (y * y), 2 * x * y);
        var (c3, s3) = ((c2 * x) - (s2 * y), (c2 * y) + (s2 * x));
        var (c4, s4) = ((c2 * c2) - (s2 * s2), 2 * c2 * s2);

        values[0] = Math.Sqrt(3) * z;
        Pair(values[1..], Math.Sqrt(3), x, y);
        values[3] = Math.Sqrt(5.0 / 4) * ((3 * zz) - 1);
        Pair(values[4..], Math.Sqrt(15) * z, x, y);
        Pair(values[6..], Math.Sqrt(15.0 / 4), c2, s2);
        values[8] = Math.Sqrt(7.0 / 4) * z * ((5 * zz) - 3);
        Pair(values[9..], Math.Sqrt(21.0 / 8) * ((5 * zz) - 1), x, y);
        Pair(values[11..], Math.Sqrt(105.0 / 4) * z, c2, s2);
        Pair(values[13..], Math.Sqrt(35.0 / 8), c3, s3);
        values[15] = 3.0 / 8 * ((((35 * zz) - 30) * zz) + 3);
        Pair(values[16..], Math.Sqrt(45.0 / 8) * z * ((7 * zz) - 3), x, y);
        Pair(values[18..], Math.Sqrt(45.0 / 16) * ((7 * zz) - 1), c2, s2);
        Pair(values[20..], Math.Sqrt(315.0 / 8) * z, c3, s3);
        Pair(values[22..], Math.Sqrt(315.0 / 64), c4, s4);
    }

    private static void Pair(Span<double> values, double factor, double cosine, double sine)
    {
        values[0] = factor * cosine;
        values[1] = factor * sine;
    }
}
