using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp.Synthesis;

/// <summary>How the sphere's mode strengths b_l are undone.</summary>
public enum Compensation
{
    /// <summary>Each degree is divided by its own b_l, so the far field is the wanted pattern.</summary>
    Exact,

    /// <summary>Huang and Tan's βa·e^{−jβa}, for raised-cosine elements. Good only where βa ≫ l(l+1)/2.</summary>
    Asymptotic,

    /// <summary>The elements are driven with the wanted pattern itself.</summary>
    None,
}

/// <summary>Which way the signal goes, for parts that have a separate path for each.</summary>
public enum SignalPath
{
    /// <summary>From the feed to the antennas.</summary>
    Transmit,

    /// <summary>From the antennas to the feed.</summary>
    Receive,
}

/// <summary>"Point there, at this frequency": the same shape in the library, in files and over HTTP.</summary>
public sealed record BeamCommand
{
    /// <summary>The frequency for which the weights are made.</summary>
    public required double FrequencyHz { get; init; }

    /// <summary>The array radiates the sum of these, from 1 to 64 of them.</summary>
    public required IReadOnlyList<Beam> Beams { get; init; }

    /// <summary>How the mode strengths are undone.</summary>
    public Compensation Compensation { get; init; }

    /// <summary>
    /// One drive scale for this whole range, so that the level stays as the frequency moves. Without it, the largest weight gets 0 dB.
    /// </summary>
    public FrequencyBand? HoldLevel { get; init; }

    /// <summary>Up to 64 directions in which to radiate nothing.</summary>
    public IReadOnlyList<PatternNull>? Nulls { get; init; }

    /// <summary>Fits one set of codes over this band about the frequency, with true time delays where the array has delay lines.</summary>
    public double? BandwidthHz { get; init; }

    /// <summary>
    /// For elements that have one. By default, what the array radiates best towards the beams, and θ if that is about as good.
    /// </summary>
    public Polarization? Polarization { get; init; }

    /// <summary>Transmit or receive. The weights are the same for both.</summary>
    public SignalPath Path { get; init; }

    /// <summary>Reads a command from JSON, in which comments are allowed and unknown keys are not.</summary>
    /// <exception cref="InvalidInputException">The text is not a command.</exception>
    public static BeamCommand FromJson(string json) => new JsonInput(json, "command").Read<BeamCommand>();

    /// <summary>The command as JSON.</summary>
    public string ToJson() => JsonFormat.Write(this);
}
