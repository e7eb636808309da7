using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Banks;

/// <summary>What hangs on one select line.</summary>
/// <param name="Settings">The entry of the configuration that it comes from, which may span several selects.</param>
/// <param name="Place">Where that entry is, for messages.</param>
/// <param name="Select">The select line.</param>
/// <param name="Parts">Each element's parts.</param>
/// <param name="Elements">The elements, nearest the host or lowest in address first.</param>
internal sealed record BankLayout(BankSettings Settings, string Place, int Select, Part[] Parts, int[] Elements)
{
    /// <summary>The most bytes that the link can send while a select is held.</summary>
    public int TransferLimitBytes { get; init; } = int.MaxValue;

    /// <summary>No other select's traffic passes on this clock.</summary>
    public bool IsAloneOnLink { get; init; }

    /// <summary>Another select has the same latch pin, which can only work if each one's clock is gated.</summary>
    public bool SharesLatchPin { get; init; }

    /// <summary>Its LE is the select, which idles high, so other selects' traffic passes through its latch if that is open.</summary>
    public bool IsExposed => Parts[0].Latch != LatchKind.Edge && Settings.LatchPin is null && !HasOwnClock;

    /// <summary>Its chips are clocked only by what is sent to them.</summary>
    public bool HasOwnClock => IsAloneOnLink || Settings.ClockGated == true;
}
