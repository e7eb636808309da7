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

    // For what the array's strongest response may rise by between the points of a coarse grid.
    private const double NormRise = 1.02;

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

    /// <summary>The most that the drives' norm allows in any direction. Unlike the rest, this is never too low.</summary>
    public static double Highest(ZoneField field, Complex[] drives) =>
        NormRise * field.Sphere(CancellationToken.None).LargestNorm * Math.Sqrt(ComplexVectors.Power(drives));

    /// <summary>Climbs from the best point of a coarse grid.</summary>
    public static (Direction Direction, double Amplitude) Find(ZoneField field, Complex[] drives, CancellationToken cancellation)
    {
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

    /// <summary>This thread's buffers for a search. Asking for them early spares the first step that searches from making them.</summary>
    public static (SplitVector Drives, SplitVector Fields, float[] Powers) RoomFor(DirectionRows sphere)
    {
        var (columns, rows, count) = (sphere.Matrix.Columns, sphere.Matrix.Rows, sphere.Directions.Length);
        _drives = _drives?.Count >= columns ? _drives : new SplitVector(columns);
        _fields = _fields?.Count >= rows ? _fields : new SplitVector(rows);
        _powers = _powers?.Length >= count ? _powers : new float[count];
        return (_drives, _fields, _powers);
    }

    private static Direction StrongestOf(DirectionRows sphere, Complex[] drives)
    {
        var (split, fields, room) = RoomFor(sphere);
        var powers = room.AsSpan(0, sphere.Directions.Length);
        split.CopyFrom(drives);
        sphere.Matrix.Multiply(split, fields);
        sphere.PowersOf(fields, powers);
        return sphere.Directions[TensorPrimitives.IndexOfMax<float>(powers)];
    }
}
