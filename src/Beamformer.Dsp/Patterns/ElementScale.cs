using System.Runtime.CompilerServices;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using MathNet.Numerics.Integration;

namespace Beamformer.Dsp.Patterns;

/// <summary>The size of a typical element's pattern, as its feed drives it. Patterns come on any scale, so absolute figures need this.</summary>
/// <param name="FrequencyHz">Where it holds.</param>
/// <param name="PeakPower">The largest |g|², in both polarisations together.</param>
/// <param name="MeanPower">The mean of |g|² over the sphere.</param>
internal sealed record ElementScale(double FrequencyHz, double PeakPower, double MeanPower)
{
    private const int MostSampledElements = 24;
    private const int QuadraturePoints = 200;

    // Directions 11° apart miss the top of a cosine by 0.05 dB at most.
    private static readonly Direction[] Directions = [.. GeodesicSphere.Directions(6)];

    // A live view asks for the same one with every frame.
    private static readonly ConditionalWeakTable<AntennaArray, ElementScale> Latest = [];

    public static ElementScale Of(AntennaArray array, double frequencyHz)
    {
        if (Latest.TryGetValue(array, out var kept) && kept.FrequencyHz == frequencyHz)
        {
            return kept;
        }

        var scale = array.HasModelElements && !array.IsCoupled ? OfModel(array.Element, frequencyHz) : Sampled(array, frequencyHz);
        Latest.AddOrUpdate(array, scale);
        return scale;
    }

    private static ElementScale OfModel(ElementPattern element, double frequencyHz)
    {
        double PowerAt(double cosine)
        {
            Span<double> gain = [cosine];
            element.ToGains(gain);
            return gain[0] * gain[0];
        }

        // A pattern may have a corner at its horizon.
        var front = GaussLegendreRule.Integrate(PowerAt, 0, 1, QuadraturePoints);
        var back = GaussLegendreRule.Integrate(PowerAt, -1, 0, QuadraturePoints);
        return new ElementScale(frequencyHz, PowerAt(1), (front + back) / 2);
    }

    private static ElementScale Sampled(AntennaArray array, double frequencyHz)
    {
        var stride = 1 + ((array.Count - 1) / MostSampledElements);
        int[] sampled = [.. array.LiveElements.Where((_, place) => place % stride == 0)];
        var response = array.ResponseAt(frequencyHz, default);
        double[] PowersAt(Direction direction)
        {
            var (co, cross) = response.At(direction);
            return Array.ConvertAll(sampled, element => co[element].Power() + cross.ElementAtOrDefault(element).Power());
        }

        var even = Array.ConvertAll(Directions, PowersAt);
        double[][] all = [.. even, .. sampled.Select(element => PowersAt(array.Normals[element]))];
        var peakPower = sampled.Select((_, place) => all.Max(powers => powers[place])).Average();
        return new ElementScale(frequencyHz, peakPower, even.Average(powers => powers.Average()));
    }
}
