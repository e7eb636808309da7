using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <param name="Apply">Stores the result and makes it the active calibration.</param>
/// <param name="DisableDead">With <paramref name="Apply"/>, also disables the elements that are dead.</param>
internal sealed record SurveySolveRequest(bool Apply = false, bool DisableDead = false);

/// <summary><paramref name="Stop"/> is the id of what the report says that the survey is waiting at.</summary>
internal sealed record SurveyContinueRequest(string Stop);

/// <summary>Planning, guiding, solving and keeping surveys. One is started and cancelled like any other measurement.</summary>
internal sealed class SurveyOperations(
    SurveyStore store,
    SurveyPlanner planner,
    SurveyGuide guide,
    MeasurementOperations measurements,
    CalibrationOperations calibrations,
    InstrumentDesk desk,
    LiveSetup live,
    SolverQueue queue,
    Journal journal
)
{
    private volatile Solution? _last;

    public Task<SurveyList> ListAsync() => queue.UseFilesAsync(store.List);

    public Task<string> GetTextAsync(string id) => queue.UseFilesAsync(() => store.Get(id).ToText());

    /// <summary>Asks a positioner for its limits, and keys, moves and reads nothing.</summary>
    public async Task<SurveyPreview> PreviewAsync(Caller caller, SurveyPreviewRequest request)
    {
        var choice = desk.Choose(request.Instrument, request.Positioner);
        Require.That(request.Instrument is null || choice.MeasuresPhase, "instrument", SurveyPlanner.PowerMeterRefusal);
        var reach = request.Positioner is null ? null : await desk.ReachOfAsync(request.Positioner, caller.Left);
        return await queue.RunForAsync(caller, Lane.Planning, cancellation =>
        {
            var survey = InvalidInputException.Within("survey", () =>
                planner.Plan(request.Survey, live.Current.Solver, choice, cancellation)
            );
            if (reach is not null)
            {
                survey.FitTo(reach);
            }

            return survey.Preview();
        });
    }

    /// <summary>Tells a survey that waits that the probe is in place.</summary>
    public MeasurementReport Continue(Caller caller, SurveyContinueRequest request)
    {
        caller.RequireNotVoid();
        guide.Continue(request.Stop);
        return measurements.Report;
    }

    /// <summary>Solves the placings that are complete.</summary>
    public async Task<(CalibrationFile Calibration, IReadOnlyList<string> Warnings)> SolveAsync(
        Caller caller,
        string id,
        SurveySolveRequest request
    )
    {
        Require.That(request.Apply || !request.DisableDead, "disableDead", "this needs \"apply\" too.");
        var file = await queue.UseFilesAsync(() => store.Get(id));
        try
        {
            var made = await calibrations.MakeAsync(
                caller,
                (solver, cancellation) => (ResultOf(file, solver, cancellation), SourceOf(file), file.Header.Settings.Path),
                request.Apply,
                request.DisableDead
            );
            await MarkSolvedAsync(file);
            return made;
        }
        catch (InvalidInputException)
        {
            // The same command must then measure again, and not offer these readings for ever.
            await MarkSolvedAsync(file);
            throw;
        }
    }

    public async Task DeleteAsync(Caller caller, string id)
    {
        if (measurements.Report is { Running: true, Survey: { } running } && running.Id == id)
        {
            throw new ConflictException("That survey is still being measured.");
        }

        await queue.UseFilesAsync(() => store.Delete(id));
        journal.Record(caller.Source, $"deleted survey {Spelling.Quoted(id)}");
    }

    private static string SourceOf(SurveyFile file)
    {
        var planned = file.Header.Settings.Placings.Count;
        var placings = file.PlacingsDone == planned ? $"{planned}" : $"{file.PlacingsDone} of {planned}";
        return $"{file.PlacingsDone * file.PlacingReadings} readings at {placings} placings of survey {file.Header.Id}";
    }

    /// <summary>The last result is kept, so that applying what was just looked at does not take minutes again.</summary>
    private CalibrationResult ResultOf(SurveyFile file, BeamSolver solver, CancellationToken cancellation)
    {
        Require.That(
            file.PlacingsDone >= SurveyPlan.MinPlacings,
            "",
            $"Survey {file.Header.Id} has {file.PlacingsDone} of the {SurveyPlan.MinPlacings} complete placings that solving needs; resume it."
        );
        var readings = file.Readings.Take(file.PlacingsDone * file.PlacingReadings).ToArray();
        if (_last is { } last && last.Id == file.Header.Id && last.Nominal == solver.Nominal && last.Readings.SequenceEqual(readings))
        {
            return last.Result;
        }

        var plan = SurveyPlanner.PlanOf(file.Header, solver);
        var result = Surveyor.SolveCancellably(plan, Array.ConvertAll(readings, reading => reading.Value), cancellation);
        _last = new Solution(file.Header.Id, solver.Nominal, readings, result);
        return result;
    }

    private async Task MarkSolvedAsync(SurveyFile file)
    {
        try
        {
            await queue.UseFilesAsync(() => store.MarkSolved(file));
        }
        catch (StorageException)
        {
            // The answer stands. Without the mark, the same command solves these readings once more, and says so.
        }
    }

    private sealed record Solution(string Id, BeamSolver Nominal, SurveyReading[] Readings, CalibrationResult Result);
}
