using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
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

    [ThreadStatic]
    private static SplitVector? _drives;

    [ThreadStatic]
    private static SplitVector? _fields;

    [ThreadStatic]
    private static float[]? _powers;

    /// <summary>The amplitude towards a direction, on the field's scale.</summary>
    public static double At(ZoneField field, Complex[] drives, Direction direction)
    {
        var response = ResponseBuffer.OfThisThread(field.Array);
        field.Response.Fill(direction, response);
        return Along(field, drives, response);
    }

    /// <summary>The same for a response that is at hand, in any pair of polarisations.</summary>
    public static double Along(ZoneField field, Complex[] drives, ResponseBuffer response) =>
        field.Scale * Math.Sqrt(response.Co.Apply(drives).Power() + response.Cross.Apply(drives).Power());

    /// <summary>Climbs from the best point of a coarse grid.</summary>
    public static (Direction Direction, double Amplitude) Find(ZoneField field, Complex[] drives, CancellationToken cancellation)
    {
        Tune.Searches++;
        var best = StrongestOf(field.Sphere(cancellation), drives);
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

    private static Direction StrongestOf(DirectionRows sphere, Complex[] drives)
    {
        var split = _drives?.Count >= drives.Length ? _drives : _drives = new SplitVector(drives.Length);
        var fields = _fields?.Count >= sphere.Matrix.Rows ? _fields : _fields = new SplitVector(sphere.Matrix.Rows);
        var count = sphere.Directions.Length;
        var powers = (_powers?.Length >= count ? _powers : _powers = new float[count]).AsSpan(0, count);
        split.CopyFrom(drives);
        sphere.Matrix.Multiply(split, fields);
        sphere.PowersOf(fields, powers);
        return sphere.Directions[TensorPrimitives.IndexOfMax<float>(powers)];
    }
}
