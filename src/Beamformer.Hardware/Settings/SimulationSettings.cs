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
}
