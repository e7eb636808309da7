using System.Collections.Immutable;

namespace Beamformer.Dsp.Elements.Learnt;

/// <summary>What a calibration has learnt of the antennas, over its frequencies. Immutable.</summary>
/// <param name="antennas">For each channel, the antennas that it drives. The first is the one on its cable.</param>
/// <param name="frequenciesHz">Rising.</param>
/// <param name="points">One for each frequency.</param>
internal sealed class LearntResponse(int[][] antennas, ImmutableArray<double> frequenciesHz, LearntElements[] points)
{
    private Tuple<double, LearntElements>? _latest;

    public int[][] Antennas => antennas;

    /// <summary>Linear between its frequencies, and held beyond them.</summary>
    public LearntElements At(double frequencyHz)
    {
        var (below, above, share) = Bracket.Of(frequenciesHz, frequencyHz);
        if (below == above)
        {
            return points[below];
        }

        if (_latest is not { } latest || latest.Item1 != frequencyHz)
        {
            _latest = latest = Tuple.Create(frequencyHz, LearntElements.Between(points[below], points[above], share));
        }

        return latest.Item2;
    }
}
