namespace Beamformer.Dsp.Modes;

/// <summary>A phase against rising frequency. A point that is null stays so, and its neighbours are joined across it.</summary>
internal static class PhaseCurve
{
    /// <summary>Removes the jumps of whole turns, outwards from the known point nearest to <paramref name="anchor"/>, which stays.</summary>
    public static double?[] Unwrapped(double?[] phasesDeg, int anchor)
    {
        var known = KnownIndices(phasesDeg);
        var unwrapped = (double?[])phasesDeg.Clone();
        foreach (var (before, index) in known.Zip(known.Skip(1)))
        {
            unwrapped[index] = unwrapped[before] + Math.IEEERemainder(phasesDeg[index]!.Value - phasesDeg[before]!.Value, 360);
        }

        var kept = known.DefaultIfEmpty(anchor).MinBy(index => Math.Abs(index - anchor));
        var turnsDeg = unwrapped[kept] - phasesDeg[kept];
        return Array.ConvertAll(unwrapped, phaseDeg => phaseDeg - turnsDeg);
    }

    /// <summary>−dφ/dω between each point's two neighbours, so that a lag that grows with frequency is a positive delay.</summary>
    public static double?[] GroupDelaysS(double[] frequenciesHz, double?[] unwrappedDeg)
    {
        var known = KnownIndices(unwrappedDeg);
        var delaysS = new double?[unwrappedDeg.Length];
        for (var place = 0; place < known.Length && known.Length > 1; place++)
        {
            var below = known[Math.Max(place - 1, 0)];
            var above = known[Math.Min(place + 1, known.Length - 1)];
            delaysS[known[place]] = (unwrappedDeg[below] - unwrappedDeg[above]) / 360 / (frequenciesHz[above] - frequenciesHz[below]);
        }

        return delaysS;
    }

    private static int[] KnownIndices(double?[] values) =>
        [.. Enumerable.Range(0, values.Length).Where(index => values[index] is not null)];
}
