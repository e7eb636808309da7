using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>A type of chip: its states, and how it may be wired.</summary>
internal abstract class Part
{
    public required string Name { get; init; }

    /// <summary>The phase states, given the sign: +1 for a lead and −1 for a lag. Null for a part that sets no phase.</summary>
    public Func<int, StateTable>? PhaseStates { get; init; }

    /// <summary>The loss states, or null for a part that sets no gain.</summary>
    public StateTable? LossStates { get; init; }

    public PhaseSign PhaseSign { get; init; } = PhaseSign.Lag;

    public FrequencyBand? RatedBand { get; init; }

    public double MaxClockHz { get; init; } = double.PositiveInfinity;

    public LatchKind Latch { get; init; }

    /// <summary>How many elements one select line serves, or null for a chain of any length.</summary>
    public abstract int? ElementsPerSelect { get; }

    /// <summary>Of the bank keys that only some parts take, those that this one does.</summary>
    public IReadOnlyList<string> BankKeys { get; init; } = ["latchPin"];

    /// <summary>The part as a bank's settings have it, where they change its word.</summary>
    public virtual Part WiredAs(BankSettings settings) => this;

    /// <summary>The one of a channel's two codes that a single-purpose part takes.</summary>
    public int StateIn(ChannelCodes codes) => LossStates is null ? codes.PhaseCode : codes.AttenuationCode;

    public static Func<int, StateTable> PhaseSteps(int bits) => sign => StateTable.PhaseSteps(1 << bits, sign * 360.0 / (1 << bits));

    /// <summary>
    /// Bytes always go out MSB first, since a Raspberry Pi can do no other. A part that reads LSB first gets its word reversed.
    /// </summary>
    public static uint Reversed(uint word, int bits)
    {
        var reversed = 0u;
        for (var bit = 0; bit < bits; bit++)
        {
            reversed = (reversed << 1) | ((word >> bit) & 1);
        }

        return reversed;
    }
}
