using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Settings;

/// <summary>Fixed errors of the simulated channels. The same seed always gives the same errors.</summary>
public sealed record SimulationSettings
{
    /// <summary>Chooses the errors, and the states in which the chips power up.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The standard deviation of each channel's gain error.</summary>
    public double GainErrorDb { get; init; }

    /// <summary>The standard deviation of each channel's phase error.</summary>
    public double PhaseErrorDeg { get; init; }

    /// <summary>Elements whose chips latch as usual, but which radiate nothing.</summary>
    public IReadOnlyList<int> DeadElements { get; init; } = [];

    /// <summary>The standard deviation of each channel's cable delay, whose phase moves with frequency.</summary>
    public double DelayErrorNs { get; init; }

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
}
