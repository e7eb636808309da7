using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>A part's states at one frequency, sorted for searching by level and by phase.</summary>
internal sealed class SortedStates
{
    // Stands in for a state that passes nothing, whose logarithm would be infinite.
    private const double LeastGain = 1e-15;

    private readonly Complex[] _logarithms;
    private readonly (double[] Keys, int[] States) _byLevel;
    private readonly (double[] Keys, int[] States) _byPhase;

    public SortedStates(StateTable table, double frequencyHz)
    {
        var states = Enumerable.Range(0, table.Count);
        _logarithms = [.. states.Select(state => table.Response(state, frequencyHz))
            .Select(gain => new Complex(Math.Log(Math.Max(gain.Magnitude, LeastGain)), gain.Phase))];
        _byLevel = Sort(states.Select(state => (_logarithms[state].Real, state)));

        // The extreme phases appear again a turn away, so that the search wraps round.
        var phases = states.Select(state => (Key: _logarithms[state].Imaginary, State: state)).ToArray();
        var (lowest, highest) = (phases.MinBy(entry => entry.Key), phases.MaxBy(entry => entry.Key));
        _byPhase = Sort([.. phases, (lowest.Key + Math.Tau, lowest.State), (highest.Key - Math.Tau, highest.State)]);
    }

    /// <summary>The state's level in nepers, and its phase in radians.</summary>
    public Complex Logarithm(int state) => _logarithms[state];

    public int NearestInLevel(double nepers) => Nearest(_byLevel, nepers);

    public int NearestInPhase(double radians) => Nearest(_byPhase, Math.IEEERemainder(radians, Math.Tau));

    private static (double[], int[]) Sort(IEnumerable<(double Key, int State)> entries)
    {
        var sorted = entries.DistinctBy(entry => entry.Key).OrderBy(entry => entry.Key).ToArray();
        return ([.. sorted.Select(entry => entry.Key)], [.. sorted.Select(entry => entry.State)]);
    }

    private static int Nearest((double[] Keys, int[] States) sorted, double key)
    {
        var found = Array.BinarySearch(sorted.Keys, key);
        var above = Math.Min(found >= 0 ? found : ~found, sorted.Keys.Length - 1);
        var below = Math.Max(above - 1, 0);
        return sorted.States[key - sorted.Keys[below] < sorted.Keys[above] - key ? below : above];
    }
}
