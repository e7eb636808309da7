using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Measuring;

/// <summary>A survey of the whole array. If the newest stored one with the same plan is unfinished, that is carried on.</summary>
internal sealed record SurveyRequest
{
    public IReadOnlyList<double>? FrequenciesHz { get; init; }

    /// <summary>From the array's origin to the probe.</summary>
    public double? DistanceM { get; init; }

    /// <summary>The most readings that the instrument takes, its checks included.</summary>
    public int? Budget { get; init; }

    /// <summary>The most directions for each polarisation.</summary>
    public int? Directions { get; init; }

    /// <summary>The probe's; by default theta. With two, it is turned by hand between the halves.</summary>
    public IReadOnlyList<Polarization>? Polarizations { get; init; }

    public SignalPath? Path { get; init; }

    public int? AttenuationCode { get; init; }

    /// <summary>Stops before each placing even on the simulated bench, to rehearse.</summary>
    public bool ByHand { get; init; }

    /// <summary>Begins a new survey, and leaves any unfinished one as it is.</summary>
    public bool Restart { get; init; }

    /// <summary>The id of a stored survey to carry on, in the place of all the settings.</summary>
    public string? Resume { get; init; }
}

/// <summary>What a survey will take and give.</summary>
/// <param name="Directions">For each polarisation.</param>
/// <param name="Polarizations">The probe's, in order.</param>
/// <param name="Readings">The most that are still to be taken, the instrument's checks included.</param>
/// <param name="Seconds">How long those take, with the travel.</param>
/// <param name="NullDb">The median null on an array with typical errors, by a rule of thumb.</param>
/// <param name="Summary">The same in words, with what is assumed.</param>
/// <param name="Resumes">The stored survey that it carries on.</param>
internal sealed record SurveyForecast(
    int Directions,
    IReadOnlyList<Polarization> Polarizations,
    int Readings,
    double Seconds,
    double NullDb,
    IReadOnlyList<string> Summary,
    string? Resumes = null
);

/// <summary>Where a survey waits, with the array safe, for the probe to be placed or turned by hand.</summary>
/// <param name="Id">Names this wait alone, so that a late or repeated answer cannot end another.</param>
/// <param name="Placing">Where the probe is wanted.</param>
/// <param name="Instruction">The same in words.</param>
internal sealed record SurveyStop(string Id, SurveyPlacing Placing, string Instruction);

/// <summary>A survey's progress. <paramref name="Id"/> names its stored readings.</summary>
internal sealed record SurveyReport(string Id, int PlacingsDone, int Placings, SurveyForecast Forecast, SurveyStop? Waiting = null);

/// <summary>A survey to plan and not to start. The instruments matter only for how the probe moves.</summary>
internal sealed record SurveyPreviewRequest(SurveyRequest Survey, string? Instrument = null, string? Positioner = null);

internal sealed record SurveyPreview(SurveyForecast Forecast, IReadOnlyList<SurveyPlacing> Placings, IReadOnlyList<string> Warnings);
