using System.Collections.Immutable;

namespace Beamformer.Dsp.Elements;

/// <summary>Which quantity at an element's feed its radiation follows.</summary>
public enum CouplingModel
{
    /// <summary>The voltage, as with patches and slots: the excitation is (I + S)·w.</summary>
    Voltage,

    /// <summary>The current, as with dipoles: the excitation is (I − S)·w.</summary>
    Current,
}

/// <summary>The elements' patterns, from a solver or a range.</summary>
public sealed class ImportedPatterns
{
    private ImportedPatterns(ImmutableArray<RadiationPattern> patterns, bool isEmbedded, bool hasPositionPhase) =>
        (Patterns, IsEmbedded, HasPositionPhase) = (patterns, isEmbedded, hasPositionPhase);

    internal ImmutableArray<RadiationPattern> Patterns { get; }

    internal bool IsEmbedded { get; }

    internal bool HasPositionPhase { get; }

    /// <summary>
    /// One pattern with its boresight on +z, turned onto each element's by Rz(φ)·Ry(θ)·Rz(roll). With no roll its x axis runs along θ̂.
    /// </summary>
    public static ImportedPatterns Shared(RadiationPattern pattern) => new([pattern], false, false);

    /// <summary>One pattern for each element, in the array's frame, all at equal drive and with the coupling in them.</summary>
    /// <param name="patterns">In wiring order.</param>
    /// <param name="aboutElements">Whether each one's phase is referred to its own element, and not to the array's origin.</param>
    public static ImportedPatterns Embedded(IEnumerable<RadiationPattern> patterns, bool aboutElements = false) =>
        new([.. patterns], true, !aboutElements);

    /// <summary>A pattern about the array's origin has its position's phase at its own frequency, so only the rest is added.</summary>
    internal double PathRadPerM(double frequencyHz, double gridHz) =>
        Math.Tau / Units.SpeedOfLightMPerS * (frequencyHz - (HasPositionPhase ? gridHz : 0));

    internal ImportedPatterns Validated(int elementCount) =>
        !IsEmbedded || Patterns.Length == elementCount
            ? this
            : throw new InvalidInputException(
                "element",
                $"there are {Patterns.Length} embedded patterns for {elementCount} elements; give one for each."
            );
}
