using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration;

/// <summary>What one of a beam's nulls is predicted to be in the far field, before and after tuning.</summary>
/// <param name="BeforeDb">The median to expect on the real array.</param>
/// <param name="AfterDb">The same, with the tuned codes.</param>
/// <param name="ModelBeforeDb">What the codes allow.</param>
/// <param name="ModelAfterDb">The same, with the tuned codes.</param>
public sealed record NullCost(double BeforeDb, double AfterDb, double ModelBeforeDb, double ModelAfterDb);

/// <summary>What a <see cref="NullTuner"/> reached. Levels are relative to the beam's peak, whose strength comes from the model.</summary>
public sealed class NullTuning
{
    internal NullTuning(BeamSolution beam) => Beam = beam;

    /// <summary>The beam to latch. It is the original one unless <see cref="IsImproved"/>.</summary>
    public BeamSolution Beam { get; }

    /// <summary>Whether fresh readings showed the new codes to be better, by more than the noise.</summary>
    public bool IsImproved { get; internal init; }

    /// <summary>The level at the probe with the original codes.</summary>
    public double BeforeDb { get; internal init; }

    /// <summary>The RMS of readings that had no part in choosing the codes. It is never under <see cref="FloorDb"/>.</summary>
    public double AfterDb { get; internal init; }

    /// <summary>The noise of one reading, or the least that the meter shows. Null if neither was seen.</summary>
    public double? FloorDb { get; internal init; }

    /// <summary>Whether the instrument limits <see cref="AfterDb"/>, so that the null may be deeper.</summary>
    public bool IsAtFloor { get; internal init; }

    /// <summary>How many readings were taken.</summary>
    public int Readings { get; internal init; }

    /// <summary>The model's far field in the probe's direction. A null at a near probe is not a far-field null.</summary>
    public double FarFieldDb { get; internal init; }

    /// <summary>The model's change of field towards the aim that fared worst.</summary>
    public double GainChangeDb { get; internal init; }

    /// <summary>One for each of the command's nulls.</summary>
    public IReadOnlyList<NullCost> Nulls { get; internal init; } = [];
}
