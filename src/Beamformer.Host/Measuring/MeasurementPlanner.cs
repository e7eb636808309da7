using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Measuring;

/// <summary>Turns a request into a measurement for one array. It may solve beams, so it belongs in the solver queue.</summary>
internal sealed class MeasurementPlanner(ReadingsStore store, SurveyPlanner surveys, NullPlanner nulls, TimeProvider time)
{
    public IMeasurement Plan(MeasurementRequest request, BeamSolver solver, InstrumentChoice choice, CancellationToken cancellation)
    {
        var canMoveProbe = choice.CanMoveProbe;
        object?[] jobs =
        [
            request.Calibration,
            request.Resume,
            request.Sequence,
            request.Survey,
            request.Null,
            request.Pattern,
            request.Locate,
        ];
        Require.That(
            jobs.Count(job => job is not null) == 1,
            "",
            "give exactly one of calibration, resume, sequence, survey, null, pattern and locate."
        );
        return request switch
        {
            { Sequence: { } items } => SequenceOf(items, solver, canMoveProbe),
            { Survey: { } survey } => InvalidInputException.Within("survey", () => surveys.Plan(survey, solver, choice, cancellation)),
            { Null: { } wanted } => InvalidInputException.Within("null", () => nulls.Plan(wanted, solver, canMoveProbe, cancellation)),
            { Pattern: { } pattern } => InvalidInputException.Within("pattern", () =>
                new PatternMeasurement(solver, pattern, canMoveProbe, cancellation)
            ),
            { Locate: { } locate } => InvalidInputException.Within("locate", () => new SourceSearch(solver, locate)),
            _ => RunOf(new SequenceItem(request.Calibration, request.Resume), solver, time.GetUtcNow()),
        };
    }

    private CalibrationSequence SequenceOf(IReadOnlyList<SequenceItem> items, BeamSolver solver, bool canMoveProbe)
    {
        Require.That(
            items.Count is >= 1 and <= CalibrationSequence.MaxRuns,
            "sequence",
            $"there are {items.Count}; give 1 to {CalibrationSequence.MaxRuns} runs."
        );

        // A run's id is its time, so a millisecond between them keeps them in order.
        var now = time.GetUtcNow();
        var runs = items
            .Select(
                (item, index) => InvalidInputException.Within($"sequence[{index}]", () => RunOf(item, solver, now.AddMilliseconds(index)))
            )
            .ToArray();
        return InvalidInputException.Within("sequence", () => new CalibrationSequence(runs, canMoveProbe));
    }

    private CalibrationMeasurement RunOf(SequenceItem item, BeamSolver solver, DateTimeOffset startedAt) =>
        item switch
        {
            ({ } settings, null) => InvalidInputException.Within("calibration", () =>
                CalibrationMeasurement.Start(store, solver, settings, startedAt)
            ),
            (null, { } resume) => InvalidInputException.Within("resume", () => CalibrationMeasurement.Resume(store, solver, resume)),
            _ => throw new InvalidInputException("", "give either \"calibration\" or \"resume\"."),
        };
}
