using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Design;

/// <summary>The distance from each element to its nearest neighbour.</summary>
public sealed class ElementSpacing
{
    private ElementSpacing(double leastM, double greatestM, FrequencyBand band)
    {
        LeastM = leastM;
        GreatestM = greatestM;
        LeastWavelengths = Math.Round(leastM * band.MinHz / Units.SpeedOfLightMPerS, 4);
        GreatestWavelengths = Math.Round(greatestM * band.MaxHz / Units.SpeedOfLightMPerS, 4);
    }

    /// <summary>Between the two closest elements.</summary>
    public double LeastM { get; }

    /// <summary>From the loneliest element to its nearest neighbour.</summary>
    public double GreatestM { get; }

    /// <summary>The least, at the bottom of the band, where coupling is strongest.</summary>
    public double LeastWavelengths { get; }

    /// <summary>The greatest, at the top of the band, where grating lobes come first.</summary>
    public double GreatestWavelengths { get; }

    /// <summary>Null for a lone element.</summary>
    internal static ElementSpacing? Of(IReadOnlyList<Vector3D> positionsM, FrequencyBand band, CancellationToken cancellation)
    {
        if (positionsM.Count < 2)
        {
            return null;
        }

        // In order along a slanted line, so that no panel or ring lies across it, a neighbour is never far down the list.
        var line = Direction.FromAngles(57, 31).Unit;
        Vector3D[] sortedM = [.. positionsM.OrderBy(position => position.Dot(line))];
        double[] nearestM = [.. sortedM.Cancellable(cancellation).Select((_, index) => NearestM(sortedM, index, line))];
        return new ElementSpacing(nearestM.Min(), nearestM.Max(), band);
    }

    private static double NearestM(Vector3D[] sortedM, int index, Vector3D line)
    {
        var nearestM = double.PositiveInfinity;
        for (var step = -1; step <= 1; step += 2)
        {
            for (var other = index + step; other >= 0 && other < sortedM.Length; other += step)
            {
                var apartM = sortedM[other] - sortedM[index];
                if (Math.Abs(apartM.Dot(line)) >= nearestM)
                {
                    break;
                }

                nearestM = Math.Min(nearestM, apartM.Length);
            }
        }

        return nearestM;
    }
}
