using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Harmonics;

/// <summary>The spherical phase modes: complex, orthonormal, and with the Condon–Shortley phase.</summary>
public static class SphericalHarmonics
{
    /// <summary>Y_l^m in a direction, for l from 0 to 200 and |m| ≤ l.</summary>
    public static Complex Y(int l, int m, Direction direction)
    {
        RequireMode(l, m);
        Span<double> column = stackalloc double[l + 1];
        Legendre.UpTo(l).Column(Math.Abs(m), direction.Unit.Z, direction.SinTheta, column);
        var (sin, cos) = Math.SinCos(m * direction.PhiRad);
        return (m < 0 && int.IsOddInteger(m) ? -column[l] : column[l]) * new Complex(cos, sin);
    }

    internal static void RequireMode(int l, int m)
    {
        Require.InRange(l, 0, Limits.MaxDegree, "l");
        if (m < -l || m > l)
        {
            throw new InvalidInputException(
                "m",
                FormattableString.Invariant($"|m| cannot exceed l, but m is {m} and l is {l}; use m from {-l} to {l}.")
            );
        }
    }
}
