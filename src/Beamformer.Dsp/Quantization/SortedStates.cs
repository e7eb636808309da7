using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>A part's states at one frequency, sorted for searching by level and by phase.</summary>
internal sealed class SortedStates
{
    // Stands in for a state that passes nothing, whose logarithm would be infinite.
    private const double LeastGain = 1e-15;
    private const double RoundingNoise = 1e-12;

    private readonly Complex[] _gains;
    private readonly Complex[] _logarithms;
    private readonly (double[] Keys, int[] States) _byLevel;
    private readonly (double[] Keys, int[] States) _byPhase;
    private readonly int[] _levelRanks;
    private readonly int[] _phaseRanks;

    public SortedStates(StateTable table, double frequencyHz)
    {
        var states = Enumerable.Range(0, table.Count);
        _gains = [.. states.Select(state => table.Response(state, frequencyHz))];
        _logarithms = Array.ConvertAll(_gains, gain => new Complex(Math.Log(Math.Max(gain.Magnitude, LeastGain)), gain.Phase));
        _byLevel = Sort(states.Select(state => (_logarithms[state].Real, state)));

        // Every phase appears again a turn to either side, so that searches wrap round.
        var (phases, order) = Sort(states.Select(state => (_logarithms[state].Imaginary, state)));
        _byPhase = (
            [.. phases.Select(phase => phase - Math.Tau), .. phases, .. phases.Select(phase => phase + Math.Tau)],
            [.. order, .. order, .. order]
        );
        (_levelRanks, _phaseRanks) = (RanksOf(_byLevel.States), RanksOf(order));
        HasOnePhase = phases[^1] - phases[0] < RoundingNoise;
    }

    public int Count => _gains.Length;

    /// <summary>Between neighbouring levels, without the lowest, which may be a jump further down. Not a number for under three states.</summary>
    public double TypicalLevelStep => Count < 3 ? double.NaN : (HighestLevel - _byLevel.Keys[1]) / (Count - 2);

    public double LowestLevel => _byLevel.Keys[0];

    public double HighestLevel => _byLevel.Keys[^1];

    public bool HasOneLevel => HighestLevel - LowestLevel < RoundingNoise;

    public bool HasOnePhase { get; }

    /// <summary>For its use as a phase shifter.</summary>
    public StateWindows WindowsByPhase => field ??= StateWindows.ByPhase(_logarithms);

    /// <summary>For its use as an attenuator.</summary>
    public StateWindows WindowsByLevel => field ??= StateWindows.ByLevel(_logarithms);

    /// <summary>With its windows.</summary>
    public long SizeBytes => 110L * _gains.Length;

    public Complex Gain(int state) => _gains[state];

    /// <summary>The state's level in nepers, and its phase in radians.</summary>
    public Complex Logarithm(int state) => _logarithms[state];

    public int NearestInLevel(double nepers) => Nearest(_byLevel, nepers);

    public int NearestInPhase(double radians) => Nearest(_byPhase, Math.IEEERemainder(radians, Math.Tau));

    public int NextInLevel(int state, int steps) => _byLevel.States[Math.Clamp(_levelRanks[state] + steps, 0, _levelRanks.Length - 1)];

    public int NextInPhase(int state, int steps) => _byPhase.States[_phaseRanks.Length + _phaseRanks[state] + steps];

    public ReadOnlySpan<int> WithLevelBetween(double lowNepers, double highNepers) => Between(_byLevel, lowNepers, highNepers);

    public ReadOnlySpan<int> WithPhaseNear(double radians, double reachRadians)
    {
        var centre = Math.IEEERemainder(radians, Math.Tau);
        return Between(_byPhase, centre - reachRadians, centre + reachRadians);
    }

    private static int[] RanksOf(int[] order) => [.. order.Index().OrderBy(entry => entry.Item).Select(entry => entry.Index)];

    private static ReadOnlySpan<int> Between((double[] Keys, int[] States) sorted, double low, double high) =>
        sorted.States.AsSpan(CountBelow(sorted.Keys, low)..CountBelow(sorted.Keys, high));

    /// <summary>Unlike <see cref="Array.BinarySearch(Array, object)"/>, this finds the first of several equal keys.</summary>
    private static int CountBelow(double[] keys, double key)
    {
        int low = 0,
            high = keys.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = keys[middle] < key ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static (double[], int[]) Sort(IEnumerable<(double Key, int State)> entries)
    {
        var sorted = entries.OrderBy(entry => entry.Key).ToArray();
        return ([.. sorted.Select(entry => entry.Key)], [.. sorted.Select(entry => entry.State)]);
    }

    private static int Nearest((double[] Keys, int[] States) sorted, double key)
    {
        var above = Math.Min(CountBelow(sorted.Keys, key), sorted.Keys.Length - 1);
        var below = Math.Max(above - 1, 0);
        return sorted.States[key - sorted.Keys[below] < sorted.Keys[above] - key ? below : above];
    }
}
