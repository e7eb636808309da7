using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Views;

namespace Beamformer.Host.Measuring;

/// <summary>A job for an instrument. It has exactly one of calibration, resume, sequence, survey, null, pattern and locate.</summary>
internal sealed record MeasurementRequest
{
    /// <summary>A name, a URL such as pna://10.0.0.5, or sim:// and sim://power for the simulated bench.</summary>
    public required string Instrument { get; init; }

    /// <summary>A rotctld server that turns the array, or carries the probe round it.</summary>
    public string? Positioner { get; init; }

    public CalibrationSettings? Calibration { get; init; }

    public ResumeRequest? Resume { get; init; }

    /// <summary>Calibration runs to take one after another.</summary>
    public IReadOnlyList<SequenceItem>? Sequence { get; init; }

    public SurveyRequest? Survey { get; init; }

    public NullRequest? Null { get; init; }

    public PatternRequest? Pattern { get; init; }

    public LocateRequest? Locate { get; init; }
}

/// <summary>One run of a sequence: a new one, or an unfinished one.</summary>
internal sealed record SequenceItem(CalibrationSettings? Calibration = null, ResumeRequest? Resume = null);

/// <summary>An unfinished calibration run: a stored one's id, or the text of its readings file.</summary>
internal sealed record ResumeRequest(string? Id = null, string? Readings = null);

internal enum PatternCut
{
    Theta,
    Cross,

    /// <summary>Round the vertical, at one elevation, as a turntable goes.</summary>
    Azimuth,
}

/// <summary>
/// With a <paramref name="Probe"/>, it stays there and the beam is swept past it. Without, the beam stays and the probe is moved.
/// With no <paramref name="Cut"/> it is theta, or azimuth on a turntable. With no <paramref name="SpanDeg"/> it is all that can be reached.
/// </summary>
internal sealed record PatternRequest(
    BeamCommand Command,
    PatternCut? Cut = null,
    double? SpanDeg = null,
    double StepDeg = 2,
    ProbePosition? Probe = null
);

/// <summary><paramref name="SimulatedSource"/> places the simulated bench's source.</summary>
internal sealed record LocateRequest(
    double FrequencyHz,
    int Sources = 1,
    Polarization? Polarization = null,
    ProbePosition? SimulatedSource = null
);

internal enum MeasurementOutcome
{
    Finished,
    Cancelled,
    Failed,
}

/// <summary>Both curves are relative to the prediction's peak. The measured one is moved by the single factor that fits it best.</summary>
internal sealed record MeasuredPattern(double FrequencyHz, PatternCut Cut, double[] OffsetsDeg, double[] MeasuredDb, double[] PredictedDb);

/// <summary>The running measurement, or else the last. Its id is 0 before the first.</summary>
internal sealed record MeasurementReport
{
    public int Id { get; init; }

    public string? Kind { get; init; }

    public bool Running { get; init; }

    public int Done { get; init; }

    public int Total { get; init; }

    public double? SecondsLeft { get; init; }

    public MeasurementOutcome? Outcome { get; init; }

    public string? Reason { get; init; }

    /// <summary>The id of a calibration's readings. In a sequence, it is the run that is being taken, or was taken last.</summary>
    public string? Run { get; init; }

    /// <summary>The ids of a sequence's runs that have begun, in order.</summary>
    public IReadOnlyList<string>? Runs { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>A cut that stopped early has the points that it got.</summary>
    public MeasuredPattern? Pattern { get; init; }

    public SurveyReport? Survey { get; init; }

    public NullReport? Null { get; init; }

    public double? FrequencyHz { get; init; }

    public IReadOnlyList<SourceView>? Sources { get; init; }

    /// <summary>What a search heard in each direction of its first pass.</summary>
    public IReadOnlyList<SourceView>? Samples { get; init; }
}
