using System.Collections.Immutable;

namespace Beamformer.Dsp;

/// <summary>
/// Where a value falls among rising samples: <paramref name="Share"/> of the way from one to the next, and held at the ends.
/// </summary>
internal readonly record struct Bracket(int Below, int Above, double Share)
{
    public static Bracket Of(ImmutableArray<double> samples, double value)
    {
        var found = samples.BinarySearch(value);
        int above = Math.Min(found >= 0 ? found : ~found, samples.Length - 1),
            below = found >= 0 || value > samples[^1] ? above : Math.Max(above - 1, 0);
        return new Bracket(below, above, below == above ? 0 : (value - samples[below]) / (samples[above] - samples[below]));
    }
}
