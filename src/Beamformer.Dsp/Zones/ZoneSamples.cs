using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Zones;

/// <summary>A direction in which a zone is checked.</summary>
/// <param name="Direction">Where.</param>
/// <param name="Rise">How much stronger the field may be between it and its neighbours, as a ratio of amplitudes.</param>
internal readonly record struct ZoneSample(Direction Direction, double Rise);

/// <summary>
/// Chooses the directions that stand for a zone. The field changes no faster than its highest degree allows, so their spacing bounds what
/// can hide between them. A beam's flank is steepest at the edge, and shaping crowds the lobes behind it, so both are sampled more closely.
/// </summary>
internal static class ZoneSamples
{
    // The phase of the highest degree moves by this between neighbours, which lets a lobe rise by up to 1 dB between four of them.
    private const double StepRad = 0.7;
    private const double InnerRiseDb = 1;
    private const double EdgeRiseDb = 0.2;
    private const int EdgePointsPerStep = 3;

    // In steps: the layers that follow the edge, where the rings begin, and how far apart those are.
    private static readonly double[] LayerDepths = [0.3, 0.8];
    private const double FirstRingDepth = 1.5;
    private const double RingPitch = 0.866;

    public static double LargestRise { get; } = Units.DbToAmplitude(InnerRiseDb);

    public static double StepDeg(double degree) => double.RadiansToDegrees(StepRad / degree);

    public static IEnumerable<ZoneSample> Of(ZoneShape shape, double stepDeg)
    {
        Direction[] edge = [.. shape.Edge(stepDeg / EdgePointsPerStep)];
        var inner = Layers(edge, stepDeg).Concat(Rings(shape, stepDeg)).Where(shape.Contains);
        return
        [
            .. edge.Select(direction => new ZoneSample(direction, Units.DbToAmplitude(EdgeRiseDb))),
            .. inner.Select(direction => new ZoneSample(direction, LargestRise)),
        ];
    }

    /// <summary>On both sides of the edge.</summary>
    private static IEnumerable<Direction> Layers(Direction[] edge, double stepDeg)
    {
        var sinceLastDeg = double.PositiveInfinity;
        for (var index = 0; index < edge.Length; index++)
        {
            var (here, next) = (edge[index], edge[(index + 1) % edge.Length]);
            var gapDeg = here.AngleToDeg(next);
            sinceLastDeg += gapDeg;
            if (sinceLastDeg <= stepDeg || gapDeg < 1e-9)
            {
                continue;
            }

            sinceLastDeg = gapDeg;
            var across = here.Unit.Cross(next.Unit).Normalized();
            foreach (var depth in LayerDepths)
            {
                var (sin, cos) = Units.SinCosDeg(depth * stepDeg);
                yield return Direction.Along((cos * here.Unit) + (sin * across));
                yield return Direction.Along((cos * here.Unit) - (sin * across));
            }
        }
    }

    private static IEnumerable<Direction> Rings(ZoneShape shape, double stepDeg)
    {
        var outerDeg = Math.Max(0, shape.LargestRadiusDeg - (FirstRingDepth * stepDeg));
        var rings = (int)Math.Ceiling(outerDeg / (RingPitch * stepDeg));
        yield return shape.At(0, 0);
        for (var ring = 1; ring <= rings; ring++)
        {
            var radiusDeg = outerDeg * ring / rings;
            var points = Math.Ceiling(360 * Units.SinCosDeg(radiusDeg).Sin / stepDeg);
            for (var point = 0; point < points; point++)
            {
                yield return shape.At(radiusDeg, 360 * (point + (ring % 2 / 2.0)) / points);
            }
        }
    }
}
