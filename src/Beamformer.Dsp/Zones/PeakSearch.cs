using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// Finds a pattern's peak, in both polarisations together. What it gives is the field in some real direction, so it is never too high, and a
/// limit that is taken from it is never too loose.
/// </summary>
internal static class PeakSearch
{
    private const int Headings = 6;
    private const int Halvings = 3;
    private const double FirstStepRad = 0.5;

    /// <summary>The amplitude towards a direction, on the field's scale.</summary>
    public static double At(ZoneField field, Complex[] drives, Direction direction)
    {
        var (co, cross) = field.Response.At(direction);
        return field.Scale * Math.Sqrt(co.Apply(drives).Power() + cross.Apply(drives).Power());
    }

    /// <summary>Climbs from the best point of a coarse grid.</summary>
    public static (Direction Direction, double Amplitude) Find(ZoneField field, Complex[] drives, CancellationToken cancellation)
    {
        var sphere = field.Sphere(cancellation);
        var split = new SplitVector(drives.Length);
        split.CopyFrom(drives);
        var fields = new SplitVector(sphere.Matrix.Rows);
        sphere.Matrix.Multiply(split, fields);
        var powers = new float[sphere.Directions.Length];
        sphere.PowersOf(fields, powers);

        var best = sphere.Directions[TensorPrimitives.IndexOfMax(powers)];
        var amplitude = At(field, drives, best);
        var stepDeg = double.RadiansToDegrees(FirstStepRad / field.Degree);
        for (var halving = 0; halving < Halvings; halving++, stepDeg /= 2)
        {
            var centre = best;
            for (var heading = 0; heading < Headings; heading++)
            {
                var near = centre.Moved(stepDeg, 360.0 * heading / Headings);
                if (At(field, drives, near) is var there && there > amplitude)
                {
                    best = near;
                    amplitude = there;
                }
            }
        }

        return (best, amplitude);
    }
}
