namespace Beamformer.Hardware.Settings;

/// <summary>Which way a phase shifter's phase moves as its code rises.</summary>
public enum PhaseSign
{
    /// <summary>arg(S21) falls.</summary>
    Lag,

    /// <summary>arg(S21) rises.</summary>
    Lead,
}

/// <summary>The chips on one select line, or on each of a range of them.</summary>
public sealed record BankSettings
{
    /// <summary>The name of the link.</summary>
    public required string Link { get; init; }

    /// <summary>A select line, or several such as "0-5", over which the elements spread in order.</summary>
    public string Select { get; init; } = "0";

    /// <summary>Each element's parts in this bank, the one nearest the host first.</summary>
    public required IReadOnlyList<string> Parts { get; init; }

    /// <summary>"all", or a list such as "0-15,40,42". The first is nearest the host, or has address 0.</summary>
    public required string Elements { get; init; }

    /// <summary>Overrides the phase shifter's own sign.</summary>
    public PhaseSign? PhaseSign { get; init; }

    /// <summary>The bits that each part of a chain holds, where that is more than its own word.</summary>
    public int? WordBits { get; init; }
}
