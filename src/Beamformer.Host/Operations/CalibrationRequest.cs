using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Operations;

/// <summary>What to make a calibration from: stored runs and the text of readings files, or else the text of a table.</summary>
internal sealed record CalibrationRequest
{
    public IReadOnlyList<string> Runs { get; init; } = [];

    public IReadOnlyList<string> Readings { get; init; } = [];

    public string? Table { get; init; }

    /// <summary>For a table that has no frequency column.</summary>
    public double? FrequencyHz { get; init; }

    /// <summary>The path that a table was measured on.</summary>
    public SignalPath Path { get; init; }

    /// <summary>Stores the result and makes it the active one.</summary>
    public bool Apply { get; init; }

    /// <summary>With <see cref="Apply"/>, also disables the elements that are dead.</summary>
    public bool DisableDead { get; init; }
}
