using Beamformer.Dsp.Geometry;
using MathNet.Numerics.RootFinding;

namespace Beamformer.Dsp.Patterns;

/// <summary>
/// A far field along a great circle. A heading of 0° sets out from the centre towards rising θ, and 90° towards rising φ.
/// </summary>
internal static class Cuts
{
    /// <summary>From −180° to 180°, twice as finely as a grid of <paramref name="thetaSteps"/>.</summary>
    public static double[] OffsetsDeg(int thetaSteps) =>
        [.. Enumerable.Range(-2 * thetaSteps, (4 * thetaSteps) + 1).Select(step => 90.0 * step / thetaSteps)];

    public static IEnumerable<Direction> Directions(Direction centre, double headingDeg, IEnumerable<double> offsetsDeg)
    {
        var frame = Rotation.FromAngles(centre.ThetaDeg, centre.PhiDeg);
        return offsetsDeg.Select(offsetDeg => frame.Apply(Direction.FromAngles(offsetDeg, headingDeg)));
    }

    public static IEnumerable<double> CutDbi(this FarField field, Direction centre, double headingDeg, IEnumerable<double> offsetsDeg) =>
        Directions(centre, headingDeg, offsetsDeg).Select(field.DirectivityDbi);

    /// <summary>The angle between the first points on either side where the power is half that at the centre, if there are any.</summary>
    public static double? HalfPowerWidthDeg(this FarField field, Direction centre, double headingDeg) =>
        HalfPowerAngleDeg(field, centre, headingDeg) + HalfPowerAngleDeg(field, centre, headingDeg + 180);

    private static double? HalfPowerAngleDeg(FarField field, Direction centre, double headingDeg)
    {
        var (centrePower, stepDeg) = (field.PowerAt(centre), 180.0 / field.ResolvingSteps);
        double Excess(double angleDeg) => (field.PowerAt(centre.Moved(angleDeg, headingDeg)) / centrePower) - 0.5;

        for (var step = 1; step <= field.ResolvingSteps; step++)
        {
            if (Excess(step * stepDeg) < 0)
            {
                // A hard-edged element makes the pattern jump, and then the bracket is the answer.
                var (inside, outside) = ((step - 1) * stepDeg, step * stepDeg);
                return Brent.TryFindRoot(Excess, inside, outside, 1e-7, 60, out var root) ? root : (inside + outside) / 2;
            }
        }

        return null;
    }
}
