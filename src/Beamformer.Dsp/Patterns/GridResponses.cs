using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Patterns;

/// <summary>
/// Imported and learnt patterns are slow to evaluate. So each array keeps its elements' fields on the grid that it last drew, and a
/// beam that is dragged at one frequency costs only the sums.
/// </summary>
internal sealed class GridResponses(AntennaArray array, ArrayResponse response, Polarization polarization)
{
    private const long MostValues = 4_000_000;

    private static readonly ConditionalWeakTable<AntennaArray, Kept> Latest = [];

    /// <summary>By row, column and element, before any coupling. Null if that is too much to keep.</summary>
    public Complex[][][]? At(int thetaSteps)
    {
        if (2L * thetaSteps * (thetaSteps + 1) * array.Count > MostValues)
        {
            return null;
        }

        var key = (response.FrequencyHz, polarization, thetaSteps);
        if (!Latest.TryGetValue(array, out var kept) || kept.Key != key)
        {
            kept = new Kept(key, SummedSpectrum.OnGrid(thetaSteps, direction => response.Uncoupled(direction).Co));
            Latest.AddOrUpdate(array, kept);
        }

        return kept.Fields;
    }

    private sealed record Kept((double FrequencyHz, Polarization Polarization, int ThetaSteps) Key, Complex[][][] Fields);
}
