namespace Beamformer.Host.Control.Scans;

internal enum ScanOutcome
{
    /// <summary>Every step was latched.</summary>
    Finished,

    /// <summary>Someone stopped it, or commanded something else.</summary>
    Stopped,

    /// <summary>A fault ended it.</summary>
    Failed,
}

/// <summary>Steps in a row that were blocked alike, counted from 0 through all passes.</summary>
/// <param name="FromStep">The first.</param>
/// <param name="ToStep">The last.</param>
/// <param name="Blanked">They were safe frames. Otherwise they went without the nulls that blocked them.</param>
/// <param name="BlockedBy">The zone or the nulls.</param>
internal sealed record BlockedSteps(long FromStep, long ToStep, bool Blanked, string BlockedBy);

/// <summary>The running scan, or else the last one. Before the first, it is not running and has done nothing.</summary>
internal sealed record ScanReport
{
    public bool Running { get; init; }

    public long StepsDone { get; init; }

    public long LateSteps { get; init; }

    public double LatenessP50Us { get; init; }

    public double LatenessP99Us { get; init; }

    public double LatenessMaxUs { get; init; }

    /// <summary>Counts the scans since the service started.</summary>
    public long? Id { get; init; }

    public string? Kind { get; init; }

    public long? StepsPerPass { get; init; }

    /// <summary>Left out for a scan that runs until it is stopped.</summary>
    public long? StepsTotal { get; init; }

    public double? DwellUs { get; init; }

    public int? Repeat { get; init; }

    public bool? Stored { get; init; }

    public bool? Trigger { get; init; }

    /// <summary>When the first step is or was due, or the trigger was armed.</summary>
    public DateTime? StartAt { get; init; }

    public WhenBlocked? WhenBlocked { get; init; }

    /// <summary>Like the next two, it is left out for a scan that refuses blocked steps.</summary>
    public long? BlankedSteps { get; init; }

    public long? DroppedNullSteps { get; init; }

    /// <summary>The first hundred spans.</summary>
    public IReadOnlyList<BlockedSteps>? Blocked { get; init; }

    /// <summary>The blocked steps that came after those spans. The log has them.</summary>
    public long? UnlistedBlockedSteps { get; init; }

    /// <summary>For a track: the most that the carrier's phase at a beam's target has moved from one latched step to the next.</summary>
    public double? PhaseJumpMaxDeg { get; init; }

    public long? PhaseJumpStep { get; init; }

    /// <summary>Counted from 1.</summary>
    public int? PhaseJumpBeam { get; init; }

    public ScanOutcome? Outcome { get; init; }

    /// <summary>Why it was stopped, or failed.</summary>
    public string? Reason { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
