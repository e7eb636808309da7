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

    /// <summary>Which end of its word a MAPS-010165 takes first, which is unconfirmed.</summary>
    public BitOrder? BitOrder { get; init; }

    /// <summary>For a shifter behind a 74HC595, the output that drives each bit from the lightest up. 0 is QA and 7 is QH.</summary>
    public IReadOnlyList<int>? BitOutputs { get; init; }

    /// <summary>A pin whose pulse latches chained or addressed parts, in place of the select's rising edge.</summary>
    public int? LatchPin { get; init; }

    /// <summary>True if its chips see the clock only while their select is low, so that other selects' traffic cannot reach them.</summary>
    public bool? ClockGated { get; init; }

    /// <summary>The pin wired to the ADAR1000s' TX_LOAD. Without it, a broadcast write loads them.</summary>
    public int? TxLoadPin { get; init; }

    /// <summary>The pin wired to the ADAR1000s' RX_LOAD. Without it, a broadcast write loads them.</summary>
    public int? RxLoadPin { get; init; }

    /// <summary>False for ADAR1000 boards with no MISO, which can be neither checked nor asked for their temperature.</summary>
    public bool? Readback { get; init; }

    /// <summary>What depends on the board around an ADAR1000.</summary>
    public Adar1000Settings? Adar1000 { get; init; }
}
