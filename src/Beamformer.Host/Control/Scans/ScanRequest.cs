using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>A scan as it is written. It has exactly one of steps, sweep, hops, search and track.</summary>
internal sealed record ScanRequest
{
    public const int MaxListLength = 100_000;

    /// <summary>Room for the longest list of steps, with every digit of their angles.</summary>
    public const int MaxJsonBytes = 16 << 20;

    public IReadOnlyList<BeamCommand>? Steps { get; init; }

    public SweepRequest? Sweep { get; init; }

    public HopsRequest? Hops { get; init; }

    public SearchRequest? Search { get; init; }

    public TrackRequest? Track { get; init; }

    public double? DwellUs { get; init; }

    /// <summary>How many passes. 0 runs until it is stopped.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>ISO 8601, in UTC unless it has an offset.</summary>
    public string? StartAt { get; init; }

    /// <summary>Loads the steps into the chips or the controllers first.</summary>
    public bool Stored { get; init; }

    /// <summary>Takes a step at each rising edge of the trigger pin, in place of the clock.</summary>
    public bool Trigger { get; init; }
}

internal sealed record SweepRange(double From, double To, double Step);

internal sealed record SweepRequest
{
    public required BeamCommand Command { get; init; }

    public SweepRange? ThetaDeg { get; init; }

    public SweepRange? PhiDeg { get; init; }

    public SweepRange? AzimuthDeg { get; init; }

    public SweepRange? ElevationDeg { get; init; }

    public SweepRange? FrequencyHz { get; init; }

    public bool HoldLevel { get; init; } = true;
}

internal sealed record HopsRequest(BeamCommand Command, IReadOnlyList<double> FrequenciesHz, bool HoldLevel = true);

internal sealed record SearchRequest(BeamCommand Command, long Points);

internal sealed record TrackPoint(
    double TimeS,
    double? ThetaDeg = null,
    double? PhiDeg = null,
    double? AzimuthDeg = null,
    double? ElevationDeg = null
);

internal sealed record TrackRequest(BeamCommand Command, IReadOnlyList<TrackPoint> Points);
