using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Measuring;

/// <summary>Turns a request into a measurement for one array. It may solve beams, so it belongs in the solver queue.</summary>
internal sealed class MeasurementPlanner(ReadingsStore store, TimeProvider time)
{
    public IMeasurement Plan(MeasurementRequest request, BeamSolver solver, bool canMoveProbe, CancellationToken cancellation) =>
        (request.Calibration, request.Resume, request.Sequence, request.Pattern, request.Locate) switch
        {
            (not null, null, null, null, null) or (null, not null, null, null, null) => RunOf(
                new SequenceItem(request.Calibration, request.Resume),
                solver,
                time.GetUtcNow()
            ),
            (null, null, { } items, null, null) => SequenceOf(items, solver, canMoveProbe),
            (null, null, null, { } pattern, null) => InvalidInputException.Within("pattern", () =>
                new PatternMeasurement(solver, pattern, canMoveProbe, cancellation)
            ),
            (null, null, null, null, { } locate) => InvalidInputException.Within("locate", () => new SourceSearch(solver, locate)),
            _ => throw new InvalidInputException("", "give exactly one of calibration, resume, sequence, pattern and locate."),
        };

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
