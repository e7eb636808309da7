using Beamformer.Dsp.Geometry;
using MathNet.Numerics.Integration;

namespace Beamformer.Dsp.Harmonics;

internal static class SphereQuadrature
{
    /// <summary>Directions, with weights that sum to 1, which average the product of two functions of this degree exactly.</summary>
    public static (Direction Direction, double Weight)[] For(int degree)
    {
        var (rule, columns) = (new GaussLegendreRule(-1, 1, degree + 2), (2 * degree) + 2);
        return
        [
            .. Enumerable
                .Range(0, rule.Order)
                .SelectMany(ring =>
                    Enumerable
                        .Range(0, columns)
                        .Select(column =>
                            (
                                Direction.FromAngles(double.RadiansToDegrees(Math.Acos(rule.GetAbscissa(ring))), 360.0 * column / columns),
                                rule.GetWeight(ring) / (2 * columns)
                            )
                        )
                ),
        ];
    }

    /// <summary>
    /// The degree that holds an irregular array's field to a fraction of a percent, with room for its elements' own patterns.
    /// </summary>
    public static int DegreeOfField(double betaA) => (int)(betaA + (3 * Math.Cbrt(betaA))) + 10;
}
