using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>What a scan does with a step that would enter a keep-out zone, or cross a null.</summary>
internal enum WhenBlocked
{
    /// <summary>The scan is refused.</summary>
    Refuse,

    /// <summary>The step is the safe frame.</summary>
    Blank,

    /// <summary>The step goes without the null that is in its way. One that a zone blocks is the safe frame.</summary>
    DropNull,
}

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

    public WhenBlocked WhenBlocked { get; init; }

    /// <summary>The same scan with each of its commands changed.</summary>
    public ScanRequest WithCommands(Func<BeamCommand, BeamCommand> change) =>
        this with
        {
            Steps = Steps?.Select(change).ToArray(),
            Sweep = Sweep is null ? null : Sweep with { Command = change(Sweep.Command) },
            Hops = Hops is null ? null : Hops with { Command = change(Hops.Command) },
            Search = Search is null ? null : Search with { Command = change(Search.Command) },
            Track = Track is null ? null : Track with { Command = change(Track.Command) },
        };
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

/// <summary>The course of one of the command's beams, which are counted from 1.</summary>
internal sealed record TrackPath(int Beam, IReadOnlyList<TrackPoint> Points);

/// <summary>It has either points, which move the first beam, or paths.</summary>
internal sealed record TrackRequest(BeamCommand Command, IReadOnlyList<TrackPoint>? Points = null, IReadOnlyList<TrackPath>? Paths = null);
