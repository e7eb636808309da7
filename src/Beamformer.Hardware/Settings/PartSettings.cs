using Beamformer.Dsp;

namespace Beamformer.Hardware.Settings;

/// <summary>What a part's code sets.</summary>
public enum PartFunction
{
    /// <summary>A phase that is the same at every frequency.</summary>
    Phase,

    /// <summary>A loss.</summary>
    Attenuation,

    /// <summary>A true time delay, whose phase grows with frequency. It takes a phase shifter's place.</summary>
    Delay,
}

/// <summary>Which end of a code is sent first.</summary>
public enum BitOrder
{
    /// <summary>The heaviest bit.</summary>
    MsbFirst,

    /// <summary>The lightest bit.</summary>
    LsbFirst,
}

/// <summary>When a word's spare bits, all zeros, are sent.</summary>
public enum PaddingSide
{
    /// <summary>Before the code.</summary>
    Before,

    /// <summary>After the code.</summary>
    After,
}

/// <summary>A shift-register part with equal steps, described wholly by its settings.</summary>
public sealed record PartSettings
{
    /// <summary>What its code sets.</summary>
    public required PartFunction Function { get; init; }

    /// <summary>The bits of its code, from 1 to 16.</summary>
    public required int Bits { get; init; }

    /// <summary>A phase shifter's step. By default, its states divide a whole turn.</summary>
    public double? StepDeg { get; init; }

    /// <summary>An attenuator's step.</summary>
    public double? StepDb { get; init; }

    /// <summary>A delay line's step.</summary>
    public double? StepPs { get; init; }

    /// <summary>Which end of the code is sent first.</summary>
    public BitOrder BitOrder { get; init; }

    /// <summary>Whether the code's bits are active low.</summary>
    public bool Inverted { get; init; }

    /// <summary>The length of its register, up to 32. By default, <see cref="Bits"/>.</summary>
    public int? WordBits { get; init; }

    /// <summary>When the rest of the word is sent.</summary>
    public PaddingSide Padding { get; init; }

    /// <summary>Which way the phase moves as the code rises. A lag by default.</summary>
    public PhaseSign? PhaseSign { get; init; }

    /// <summary>Its rated band. An array that goes outside it gets a warning.</summary>
    public FrequencyBand? Band { get; init; }

    /// <summary>Its fastest clock. A faster link gets a warning.</summary>
    public double? MaxClockHz { get; init; }
}
