using System.Numerics;
using System.Text;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Making calibrations from readings or tables, and choosing the active one.</summary>
internal sealed class CalibrationOperations(
    CalibrationStore store,
    ReadingsStore readings,
    UnitFolder folder,
    SetupChanges changes,
    LiveSetup live,
    SolverQueue queue,
    InstrumentDesk desk,
    TimeProvider time
)
{
    private const int MaxRuns = 64;
    private const int MaxPositions = 32;

    public Task<CalibrationList> ListAsync() => queue.UseFilesAsync(() => store.List(live.Current));

    public Task<CalibrationFile> GetAsync(int id) => queue.UseFilesAsync(() => store.Get(id));

    public async Task<IReadOnlyList<ProbePosition>> SuggestPositionsAsync(Caller caller, int count, string? positioner)
    {
        Require.InRange(count, 1, MaxPositions, nameof(count));
        var setup = live.Current;
        var reach = positioner is null ? null : await desk.ReachOfAsync(positioner, caller.Left);
        return await queue.RunForAsync(caller, Lane.Planning, cancellation =>
            ProbeRoutes.Suggest(reach, setup.Array, setup.File.Band.MaxHz, count, cancellation)
        );
    }

    public Task<(CalibrationFile Calibration, IReadOnlyList<string> Warnings)> MakeAsync(Caller caller, CalibrationRequest request) =>
        MakeAsync(caller, (solver, cancellation) => Draft(request, solver, cancellation), request.Apply, request.DisableDead);

    /// <summary>
    /// With <paramref name="apply"/>, what <paramref name="solve"/> gives is stored, made active and its dead elements disabled, all
    /// or nothing.
    /// </summary>
    public async Task<(CalibrationFile Calibration, IReadOnlyList<string> Warnings)> MakeAsync(
        Caller caller,
        Func<BeamSolver, CancellationToken, (CalibrationResult Result, string Source, SignalPath Path)> solve,
        bool apply,
        bool disableDead
    )
    {
        Require.That(apply || !disableDead, nameof(disableDead), "this needs \"apply\" too.");
        var file = await queue.RunForAsync(caller, Lane.Analysis, cancellation =>
        {
            var solver = live.Current.Solver;
            var (result, source, path) = solve(solver, cancellation);
            return store.Draft(result, solver, source, path, time.GetUtcNow());
        });
        if (!apply)
        {
            return (file, []);
        }

        var dead = file
            .Result.Findings.Where(finding => disableDead && finding.Kind == FindingKind.Dead)
            .SelectMany(finding => finding.Elements);
        var warnings = await changes.ApplyAsync(caller, setup =>
        {
            file = file with { Id = store.NextId() };
            var next = setup.WithDisabled(setup.Array.Disabled.Union(dead)).WithCalibration(file);
            folder.Write(ElementStore.Recording(next), CalibrationStore.Adding(file), CalibrationStore.Activating(next));
            return next;
        });
        return (file, warnings);
    }

    /// <summary>Makes a calibration its own path's. 0 is none: on <paramref name="path"/>, or else on both. Gives warnings.</summary>
    public async Task<IReadOnlyList<string>> ActivateAsync(Caller caller, int id, SignalPath? path = null)
    {
        var file = id == 0 ? null : await GetAsync(id);
        if (file is not null && path is not null && file.Path != path)
        {
            throw new InvalidInputException(
                nameof(path),
                $"calibration {id} was made on the {JsonFormat.NameOf(file.Path)} path; leave this out. A path with none borrows the other's."
            );
        }

        return await changes.ApplyAsync(caller, setup =>
        {
            var next = file is null ? setup.WithoutCalibration(path) : setup.WithCalibration(file);
            folder.Write(CalibrationStore.Activating(next));
            return next;
        });
    }

    private (CalibrationResult, string, SignalPath) Draft(CalibrationRequest request, BeamSolver solver, CancellationToken cancellation)
    {
        var count = request.Runs.Count + request.Readings.Count;
        Require.That(
            request.Table is null ? count is > 0 and <= MaxRuns : count == 0,
            "",
            $"give 1 to {MaxRuns} runs or readings, or else a table."
        );
        return request.Table is { } table ? Import(table, request, solver) : Solve(request, solver, cancellation);
    }

    private static (CalibrationResult, string, SignalPath) Import(string table, CalibrationRequest request, BeamSolver solver)
    {
        var text = TextInput.Decode(Encoding.UTF8.GetBytes(table), nameof(table));
        var imported = CalibrationTable.Parse(text, nameof(table), solver.Array.Count, request.FrequencyHz);
        InvalidInputException.Within(nameof(table), imported.ToChannels);
        return (imported, "an imported table", request.Path);
    }

    private (CalibrationResult, string, SignalPath) Solve(CalibrationRequest request, BeamSolver solver, CancellationToken cancellation)
    {
        var stored = request.Runs.Select((id, index) => (Place: $"runs[{index}]", File: readings.Get(id)));
        var sent = request.Readings.Select(
            (text, index) => (Place: $"readings[{index}]", File: readings.Accept(text, $"readings[{index}]"))
        );
        var files = stored.Concat(sent).ToArray();

        List<(CalibrationPlan, IReadOnlyList<Complex>)> runs = [];
        foreach (var (place, file) in files)
        {
            Require.That(
                file.IsComplete,
                place,
                $"it has {file.Readings.Count} of its {file.Header.Total} readings; resume it, or leave it out."
            );
            Require.That(
                files.Count(other => other.File.Header.Id == file.Header.Id) == 1,
                place,
                "this run is given twice; give each once."
            );
            runs.Add((InvalidInputException.Within(place, () => CalibrationMeasurement.PlanOf(file, solver)), file.Readings));
        }

        var source = $"{files.Sum(run => run.File.Readings.Count)} readings in {files.Length} run{(files.Length == 1 ? "" : "s")}";
        return (Calibrator.SolveCancellably(runs, cancellation), source, files[0].File.Header.Settings.Path);
    }
}
