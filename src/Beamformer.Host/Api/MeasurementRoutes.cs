using Beamformer.Host.Measuring;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Api;

internal sealed record InstrumentsResponse(string Analyser, string PowerMeter, string Positioner);

internal static class MeasurementRoutes
{
    public static void MapMeasurements(
        this IEndpointRouteBuilder api,
        MeasurementRunner runner,
        ReadingsStore readings,
        SimulatedInstruments simulated
    )
    {
        api.MapPut("/measurement", async (HttpRequest request) =>
                await runner.StartAsync(await request.ReadAsync<MeasurementRequest>(), request.Source(), request.HttpContext.RequestAborted)
            )
            .Takes<MeasurementRequest>()
            .Commands()
            .WithSummary("Starts a calibration run, a pattern cut or a search for sources, which has the array to itself and ends safe");

        api.MapGet("/measurement", () => runner.Report).WithSummary("The running measurement's progress, or the last one's results");

        api.MapDelete("/measurement", (HttpRequest request) => runner.CancelAsync(request.Source()))
            .WithSummary("Cancels the measurement, and keeps its readings");

        api.MapGet("/readings", readings.List).WithSummary("The stored calibration runs");

        api.MapGet("/readings/{id}", (string id, int from = 0) => Results.Text(readings.Get(id).ToText(from), "application/jsonl"))
            .Produces<string>(contentType: "application/jsonl")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("A run's readings file, or its lines from a reading on");

        api.MapDelete("/readings/{id}", (string id) =>
            {
                readings.Delete(
                    runner.Report is { Running: true, Run: var running } && running == id
                        ? throw new Control.ConflictException("That run is still being measured.")
                        : id
                );
                return TypedResults.NoContent();
            })
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Removes a run");

        api.MapGet("/simulator/instruments", () =>
                new InstrumentsResponse(simulated.Bench.AnalyserUrl, simulated.Bench.PowerMeterUrl, simulated.Bench.PositionerUrl)
            )
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Opens the simulated analyser and probe positioner on loopback, and gives their addresses");
    }
}
