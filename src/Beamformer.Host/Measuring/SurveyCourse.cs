using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Measuring;

/// <summary>What is left of a survey's plan, and how the probe gets round.</summary>
/// <param name="Id">Of the survey.</param>
/// <param name="Plan">The whole of it.</param>
/// <param name="Earlier">What is stored of it, if it is carried on.</param>
/// <param name="Reach">The positioner's, if there is one.</param>
internal sealed record SurveyCourse(string Id, SurveyPlan Plan, SurveySummary? Earlier, Reach? Reach)
{
    public bool IsByHand { get; init; }

    public int? Budget { get; init; }

    /// <summary>The stored survey that the user may have meant to carry on.</summary>
    public SurveySummary? Newest { get; init; }

    /// <summary>The stored survey whose pace is expected again.</summary>
    public SurveySummary? Timed { get; init; }

    /// <summary>How far a direction can be from all that the positioner reaches.</summary>
    public double WidestGapDeg { get; init; }

    public IReadOnlyList<SurveyPlacing> Placings => Plan.Settings.Placings;

    public Polarization[] Polarizations => [.. Placings.Select(placing => placing.Polarization).Distinct()];

    /// <summary>An interrupted placing is begun afresh, since the probe's gain may have changed.</summary>
    public int FirstPlacing => Earlier?.PlacingsDone ?? 0;

    public IEnumerable<int> PlacingsLeft => Enumerable.Range(FirstPlacing, Placings.Count - FirstPlacing);

    /// <summary>Nothing tells how the probe was left, so a survey that resumes in its second half asks again.</summary>
    public bool IsTurnedBefore(int placing) =>
        Placings[placing].Polarization != Placings[placing == FirstPlacing ? 0 : placing - 1].Polarization;

    public bool StopsBefore(int placing) => IsByHand || IsTurnedBefore(placing);
}
