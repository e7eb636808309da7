using System.Security.Cryptography;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Measuring;

/// <summary>Turns a request into a survey: a new one, or a stored one that is carried on.</summary>
internal sealed class SurveyPlanner(SurveyStore store, SurveyGuide guide, TimeProvider time)
{
    public const string PowerMeterRefusal =
        "it measures no phase, which a survey needs; use a network analyser, or calibrate measure with this meter.";

    public static SurveyPlan PlanOf(SurveyHeader header, BeamSolver solver) =>
        new SurveyPlan(solver, header.Settings) is var plan && plan.Count == header.Total
            ? plan
            : throw new InvalidInputException("", $"survey {header.Id} does not fit this array; survey again.");

    public SurveyMeasurement Plan(SurveyRequest request, BeamSolver solver, InstrumentChoice choice, CancellationToken cancellation)
    {
        var stored = store.List().Surveys;
        var named = request.Resume is null ? null : Named(request, solver);
        cancellation.ThrowIfCancellationRequested();
        return new SurveyMeasurement(store, guide, time, CourseWithin);

        SurveyCourse CourseWithin(Reach? reach)
        {
            Require.That(reach is null || !request.ByHand, "byHand", "a positioner is given too; leave one of them out.");
            var plan = named ?? Design(request, solver, reach);
            var earlier = named is null ? Unfinished(request, plan, stored) : stored.FirstOrDefault(survey => survey.Id == request.Resume);
            return new SurveyCourse(earlier?.Id ?? NewId(), plan, earlier, reach)
            {
                IsByHand = request.ByHand || !choice.CanMoveProbe,
                Budget = request.Budget,
                Newest = stored.Count == 0 || request.Restart ? null : stored[^1],
                Timed = earlier is not null && ShowsPace(earlier) ? earlier : stored.LastOrDefault(ShowsPace),
                WidestGapDeg = reach?.WidestGapDeg() ?? 0,
            };
        }

        // The simulator is far quicker than any real analyser.
        bool ShowsPace(SurveySummary survey) =>
            survey.ReadingsPerSecond > 0 && SimulatedInstruments.IsIdentifiedBy(survey.Instrument) == (choice.Simulated is not null);
    }

    private static SurveyPlan Design(SurveyRequest request, BeamSolver solver, Reach? reach)
    {
        var settings = new SurveySettings
        {
            FrequenciesHz = request.FrequenciesHz ?? throw new InvalidInputException("frequenciesHz", "this is missing; give one or more."),
            DistanceM = request.DistanceM
                ?? throw new InvalidInputException("distanceM", "this is missing; give the way from the array's centre to the probe."),
            AttenuationCode = request.AttenuationCode ?? 0,
            Path = request.Path ?? default,
            Disabled = [.. solver.Array.Disabled.Order()],
        };
        var limits = new SurveyLimits
        {
            Directions = request.Directions,
            Polarizations = request.Polarizations ?? [Polarization.Theta],
            Nearest = reach is null ? null : reach.NearestPlacing,
        };
        if (request.Budget is { } budget)
        {
            RequireEnough(budget, solver.Array, settings.FrequenciesHz.Count * limits.Polarizations.Count);
        }

        return SurveyPlan.Design(solver, settings, limits with { Budget = request.Budget - Bench.MostLateCheckReadings });
    }

    /// <summary>The design's own refusal would leave the checks out of its figures.</summary>
    private static void RequireEnough(int budget, AntennaArray array, int blocksPerDirection)
    {
        var blockReadings = SurveyPlan.PatternsFor(array).Order + SurveyPlan.Repeats;
        var least = ((long)SurveyPlan.MinPlacings * blockReadings * blocksPerDirection) + Bench.MostLateCheckReadings;
        Require.That(
            budget >= least,
            "budget",
            $"{budget} readings are too few for {SurveyPlan.MinPlacings} directions; give at least {least}."
        );
        Require.InRange(budget, Math.Min(least, SurveyPlan.MaxReadings), SurveyPlan.MaxReadings, "budget");
    }

    /// <summary>The same request and reach always give the same plan. An older survey with that plan was given up.</summary>
    private static SurveySummary? Unfinished(SurveyRequest request, SurveyPlan plan, IReadOnlyList<SurveySummary> stored)
    {
        var wanted = JsonFormat.Write(plan.Settings);
        var newest = stored.LastOrDefault(survey => survey.Total == plan.Count && JsonFormat.Write(survey.Settings) == wanted);
        return request.Restart || newest is { Solved: true } ? null : newest;
    }

    private SurveyPlan Named(SurveyRequest request, BeamSolver solver)
    {
        Require.That(
            request == new SurveyRequest { Resume = request.Resume, ByHand = request.ByHand },
            "resume",
            "a stored survey keeps its own settings; give none beside it."
        );
        var header = store.Get(request.Resume!).Header;
        Require.That(header.Id == request.Resume, "resume", $"write its id as {header.Id}.");
        Require.That(
            solver.Array.Disabled.IsSubsetOf(header.Settings.Disabled),
            "resume",
            "this survey drives elements that have been disabled since; start a new one."
        );
        return PlanOf(header, solver);
    }

    private string NewId() =>
        $"{time.GetUtcNow().UtcDateTime:yyyyMMdd-HHmmss-fff}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}";
}
