using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Api;

/// <summary>What to make a calibration from: stored runs and the text of readings files, or else the text of a table.</summary>
internal sealed record CalibrationRequest
{
    public IReadOnlyList<string> Runs { get; init; } = [];

    public IReadOnlyList<string> Readings { get; init; } = [];

    public string? Table { get; init; }

    /// <summary>For a table that has no frequency column.</summary>
    public double? FrequencyHz { get; init; }

    /// <summary>The path that a table was measured on.</summary>
    public SignalPath Path { get; init; }

    /// <summary>Stores the result and makes it the active one.</summary>
    public bool Apply { get; init; }

    /// <summary>With <see cref="Apply"/>, also disables the elements that are dead.</summary>
    public bool DisableDead { get; init; }
}

internal sealed record CalibrationResponse(CalibrationFile Calibration, IReadOnlyList<string> Warnings);

/// <summary>0 is none.</summary>
internal sealed record ActivationRequest(int Id);

internal sealed record PositionsResponse(IReadOnlyList<ProbePosition> Positions);

internal static class CalibrationRoutes
{
    private const int MaxRuns = 64;

    public static void MapCalibrations(
        this IEndpointRouteBuilder api,
        ArrayController controller,
        CalibrationStore store,
        ReadingsStore readings,
        ElementStore elements
    )
    {
        api.MapGet("/calibrations", () => store.List(controller.Setup)).WithSummary("The array's stored calibrations, and which is active");

        api.MapGet("/calibrations/{id:int}", store.Get)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("One calibration, with every element's errors");

        api.MapGet("/calibrations/positions", (int count = 4) =>
                new PositionsResponse(
                    ProbePosition.Suggest(
                        controller.Setup.Array,
                        controller.Setup.File.Band.MaxHz,
                        [],
                        Require.InRange(count, 1, 32, nameof(count))
                    )
                )
            )
            .WithSummary("Probe positions that together see every element");

        api.MapPost("/calibrations", async (HttpRequest http) =>
            {
                var request = await http.ReadAsync<CalibrationRequest>();
                Require.That(request.Apply || !request.DisableDead, "disableDead", "this needs \"apply\" too.");
                var file = Draft(request, controller.Setup.Solver, store, readings);
                var warnings = !request.Apply ? [] : await controller.ChangeSetupAsync(http.Source(), setup =>
                    {
                        var dead = file
                            .Result.Findings.Where(finding => request.DisableDead && finding.Kind == FindingKind.Dead)
                            .SelectMany(finding => finding.Elements)
                            .ToArray();
                        var next = setup.WithDisabled(setup.Array.Disabled.Union(dead));
                        file = store.Add(file);
                        elements.Save(next);
                        return store.Activate(next, file);
                    });
                return new CalibrationResponse(file, warnings);
            })
            .Takes<CalibrationRequest>()
            .Commands()
            .WithMetadata(new Access.HeavyRoute())
            .WithSummary("Solves readings or imports a table, and with apply stores and activates the result");

        api.MapPut("/calibrations/active", async (HttpRequest http) =>
            {
                var file = (await http.ReadAsync<ActivationRequest>()).Id is not 0 and var id ? store.Get(id) : null;
                var warnings = await controller.ChangeSetupAsync(http.Source(), setup => store.Activate(setup, file));
                return LatchedResponse.Of(controller.Snapshot, warnings);
            })
            .Takes<ActivationRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Rolls back to a stored calibration, or with id 0 to none");
    }

    private static CalibrationFile Draft(CalibrationRequest request, BeamSolver solver, CalibrationStore store, ReadingsStore readings)
    {
        var count = request.Runs.Count + request.Readings.Count;
        Require.That(
            request.Table is null ? count is > 0 and <= MaxRuns : count == 0,
            "",
            $"give 1 to {MaxRuns} runs or readings, or else a table."
        );
        if (request.Table is not null)
        {
            var imported = CalibrationTable.Parse(
                TextInput.Decode(System.Text.Encoding.UTF8.GetBytes(request.Table), "table"),
                "table",
                solver.Array.Count,
                request.FrequencyHz
            );
            InvalidInputException.Within("table", imported.ToChannels);
            return store.Draft(imported, "an imported table", request.Path);
        }

        var files = request
            .Runs.Select((id, index) => (Place: $"runs[{index}]", File: readings.Get(id)))
            .Concat(
                request.Readings.Select((text, index) => (Place: $"readings[{index}]", File: readings.Accept(text, $"readings[{index}]")))
            )
            .ToArray();
        var runs = files
            .Select(run =>
            {
                Require.That(
                    run.File.IsComplete,
                    run.Place,
                    $"it has {run.File.Readings.Count} of its {run.File.Header.Total} readings; resume it, or leave it out."
                );
                Require.That(
                    files.Count(other => other.File.Header.Id == run.File.Header.Id) == 1,
                    run.Place,
                    "this run is given twice; give each once."
                );
                return (
                    InvalidInputException.Within(run.Place, () => CalibrationMeasurement.PlanOf(run.File, solver)),
                    (IReadOnlyList<Complex>)run.File.Readings
                );
            })
            .ToArray();
        return store.Draft(
            Calibrator.Solve(runs),
            $"{files.Sum(run => run.File.Readings.Count)} readings in {count} run{(count == 1 ? "" : "s")}",
            files[0].File.Header.Settings.Path
        );
    }
}
