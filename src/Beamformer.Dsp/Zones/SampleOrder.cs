using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Zones;

/// <summary>Puts a zone's samples in an order in which each run of a cell's length, or of a patch's, lies close together.</summary>
internal static class SampleOrder
{
    /// <summary>How many samples a cell has. It is about half a lobe across.</summary>
    public const int Cell = 16;

    /// <summary>The last sample is repeated to fill its cell. A patch is a whole number of cells.</summary>
    public static ZoneSample[] Of(IEnumerable<ZoneSample> samples, int patch)
    {
        List<ZoneSample> filled = [.. samples];
        filled.AddRange(Enumerable.Repeat(filled[^1], (Cell - (filled.Count % Cell)) % Cell));
        var ordered = filled.ToArray();
        Halve(ordered, new double[ordered.Length], patch);
        return ordered;
    }

    /// <summary>Cuts them across their longest extent, again and again.</summary>
    private static void Halve(Span<ZoneSample> samples, Span<double> places, int patch)
    {
        if (samples.Length <= Cell)
        {
            return;
        }

        var end = Farthest(samples, samples[0].Direction.Unit);
        var axis = Farthest(samples, end) - end;
        for (var index = 0; index < samples.Length; index++)
        {
            places[index] = samples[index].Direction.Unit.Dot(axis);
        }

        places[..samples.Length].Sort(samples);
        var run = samples.Length > patch ? patch : Cell;
        var middle = run * ((samples.Length + run - 1) / run / 2);
        Halve(samples[..middle], places, patch);
        Halve(samples[middle..], places, patch);
    }

    private static Vector3D Farthest(ReadOnlySpan<ZoneSample> samples, Vector3D from)
    {
        var farthest = from;
        foreach (var sample in samples)
        {
            if (sample.Direction.Unit.Dot(from) < farthest.Dot(from))
            {
                farthest = sample.Direction.Unit;
            }
        }

        return farthest;
    }
}
