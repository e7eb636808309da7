namespace Beamformer.Hardware.Settings;

/// <summary>What feeds the elements. With no links and no banks, it is one simulated chain of generic parts.</summary>
public record HardwareSettings
{
    /// <summary>The buses, by name.</summary>
    public IReadOnlyDictionary<string, LinkSettings>? Links { get; init; }

    /// <summary>
    /// What hangs on each select line. Together they give every element one phase shifter, and one attenuator unless none has any.
    /// </summary>
    public IReadOnlyList<BankSettings>? Banks { get; init; }

    /// <summary>Parts that are not built in, by the name that banks use for them.</summary>
    public IReadOnlyDictionary<string, PartSettings>? Parts { get; init; }

    /// <summary>The errors that emulated chips add. None by default.</summary>
    public SimulationSettings? Simulation { get; init; }
}
