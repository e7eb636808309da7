using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// A pattern that stops at its element's horizon, as over a ground plane, has a corner or a step there. That is finer than any degree, so
/// the field can rise between two samples by a part of each element whose horizon passes between them.
/// </summary>
internal sealed class HorizonCorners
{
    private const double SmoothSize = 1e-3;
    private const int ProbedElements = 4;
    private const int Headings = 4;

    // Of the samples' step: how far any direction is from a sample, and the scale at which a corner is measured.
    private const double ReachShare = 0.66;
    private const double ProbeShare = ReachShare / 4;

    private readonly double _size;
    private readonly int[][] _elementsBySample;

    private HorizonCorners(double size, int[][] elementsBySample)
    {
        _size = size;
        _elementsBySample = elementsBySample;
    }

    /// <summary>Null where the patterns are smooth. <paramref name="scale"/> brings an element's peak to 1.</summary>
    public static HorizonCorners? Of(AntennaArray array, ArrayResponse response, double scale, Direction[] samples, double stepDeg)
    {
        var stride = 1 + ((array.Count - 1) / ProbedElements);
        var size =
            scale
            * Enumerable
                .Range(0, array.Count)
                .Where(element => element % stride == 0)
                .Max(element => CornerOf(response, element, array.Normals[element], ProbeShare * stepDeg));
        if (size < SmoothSize)
        {
            return null;
        }

        var reach = Units.SinCosDeg(ReachShare * stepDeg).Sin;
        int[] EdgeOn(Direction sample) =>
            [.. Enumerable.Range(0, array.Count).Where(element => Math.Abs(array.Normals[element].Unit.Dot(sample.Unit)) < reach)];

        return new HorizonCorners(size, Array.ConvertAll(samples, EdgeOn));
    }

    /// <summary>What may be hidden near a sample.</summary>
    public float At(int sample, ReadOnlySpan<float> drivePowers)
    {
        var power = 0f;
        foreach (var element in _elementsBySample[sample])
        {
            power += drivePowers[element];
        }

        return (float)_size * MathF.Sqrt(power);
    }

    /// <summary>Adds that to the amplitudes of a run of samples.</summary>
    public void Add(int firstSample, ReadOnlySpan<float> drivePowers, Span<float> amplitudes)
    {
        for (var index = 0; index < amplitudes.Length; index++)
        {
            amplitudes[index] += At(firstSample + index, drivePowers);
        }
    }

    /// <summary>The second difference of an element's amplitude across its horizon.</summary>
    private static double CornerOf(ArrayResponse response, int element, Direction boresight, double probeDeg)
    {
        double AmplitudeAt(double offsetDeg, double headingDeg)
        {
            var (co, cross) = response.Uncoupled(boresight.Moved(90 + offsetDeg, headingDeg));
            return Math.Sqrt(co[element].Power() + cross.ElementAtOrDefault(element).Power());
        }

        return Enumerable
            .Range(0, Headings)
            .Select(heading => 360.0 * heading / Headings)
            .Max(headingDeg =>
                Math.Abs(AmplitudeAt(-probeDeg, headingDeg) - (2 * AmplitudeAt(0, headingDeg)) + AmplitudeAt(probeDeg, headingDeg))
            );
    }
}
