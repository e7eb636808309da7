using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Settings;

/// <summary>How like a real one the simulated array is.</summary>
public enum Realism
{
    /// <summary>The antennas and chips are as configured, but for the errors and faults that are asked for.</summary>
    Ideal,

    /// <summary>The antennas, chips, cables and bench have a lab's ordinary imperfections.</summary>
    Typical,
}

/// <summary>The errors of the simulated array. The same seed always gives the same errors.</summary>
public sealed record SimulationSettings
{
    private readonly double? _gainErrorDb;
    private readonly double? _phaseErrorDeg;
    private readonly double? _delayErrorNs;

    /// <summary>Whether the array and its bench have imperfections that the configuration does not describe.</summary>
    public Realism Realism { get; init; }

    /// <summary>Chooses the errors, and the states in which the chips power up.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The standard deviation of each channel's gain error. By default 0, or 0.7 with typical realism.</summary>
    public double GainErrorDb
    {
        get => _gainErrorDb ?? IfTypical(0.7);
        init => _gainErrorDb = value;
    }

    /// <summary>The standard deviation of each channel's phase error. By default 0, or 10 with typical realism.</summary>
    public double PhaseErrorDeg
    {
        get => _phaseErrorDeg ?? IfTypical(10);
        init => _phaseErrorDeg = value;
    }

    /// <summary>Elements whose chips latch as usual, but which radiate nothing.</summary>
    public IReadOnlyList<int> DeadElements { get; init; } = [];

    /// <summary>
    /// The standard deviation of each channel's cable delay, whose phase moves with frequency. By default 0, or 0.05 with typical realism.
    /// </summary>
    public double DelayErrorNs
    {
        get => _delayErrorNs ?? IfTypical(0.05);
        init => _delayErrorNs = value;
    }

    /// <summary>Pairs of elements whose cables are swapped, so that each one's channel feeds the other's antenna.</summary>
    public IReadOnlyList<IReadOnlyList<int>> SwappedElements { get; init; } = [];

    /// <summary>Bits whose RF sections do not switch.</summary>
    public IReadOnlyList<StuckBitSettings> StuckBits { get; init; } = [];

    /// <summary>Elements whose phase moves the other way, such as "0-15" or "all".</summary>
    public string? WrongSignElements { get; init; }

    /// <summary>The RMS noise in a simulated reading, relative to one element at full drive with a pattern gain of 1.</summary>
    public double NoiseDb { get; init; } = -40;

    internal IEnumerable<int> WrongSigns(int elementCount) =>
        WrongSignElements switch
        {
            null => [],
            "all" => Enumerable.Range(0, elementCount),
            var list => NumberList.Parse(list, elementCount - 1, "wrongSignElements"),
        };

    /// <summary>The channel that feeds each antenna.</summary>
    internal int[] Feeders(int elementCount)
    {
        int[] feeders = [.. Enumerable.Range(0, elementCount)];
        foreach (var (index, pair) in SwappedElements.Index())
        {
            var place = $"swappedElements[{index}]";
            Require.That(pair is [var one, var other] && one != other, place, "a swap needs two different elements, such as [4, 5].");
            foreach (var element in pair)
            {
                Require.InRange(element, 0, elementCount - 1, place);
                Require.That(feeders[element] == element, place, $"element {element} is in an earlier pair too; swap each only once.");
            }

            feeders[pair[0]] = pair[1];
            feeders[pair[1]] = pair[0];
        }

        return feeders;
    }

    private double IfTypical(double value) => Realism == Realism.Typical ? value : 0;
}
