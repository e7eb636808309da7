using Beamformer.Dsp.Calibration;

namespace Beamformer.Host.Measuring;

/// <summary>Deepens the live beam's null at a probe. By default <paramref name="Budget"/> is 30 readings, or 80 of a power meter.</summary>
internal sealed record NullRequest(ProbePosition Probe, int? Budget = null);

/// <summary>A tuning that has finished. Levels are relative to the beam's peak.</summary>
internal sealed record NullReport
{
    public required ProbePosition Probe { get; init; }

    /// <summary>If not, the beam has the codes that it began with.</summary>
    public required bool Improved { get; init; }

    public required double BeforeDb { get; init; }

    /// <summary>From fresh readings of the final codes, and never under the floor.</summary>
    public required double AfterDb { get; init; }

    /// <summary>The noise of one reading, or the least that the meter shows, if either was seen.</summary>
    public double? FloorDb { get; init; }

    /// <summary>The instrument can show no deeper null.</summary>
    public required bool AtFloor { get; init; }

    public required int Readings { get; init; }

    public required int Budget { get; init; }

    /// <summary>The model's far field in the probe's direction.</summary>
    public required double FarFieldDb { get; init; }

    /// <summary>The model's change of field towards the aim that fared worst.</summary>
    public required double GainChangeDb { get; init; }

    /// <summary>The far-field depths of the command's nulls, in its order.</summary>
    public required IReadOnlyList<NullCost> Nulls { get; init; }

    /// <summary>Says why the far field may differ from the level at the probe.</summary>
    public required string Note { get; init; }
}
