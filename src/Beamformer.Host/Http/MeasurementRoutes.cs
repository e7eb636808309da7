using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Beamformer.Host.Http;

internal sealed class MeasurementRoutes(MeasurementOperations measurements, RequestBodies bodies) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapPut("/measurement", StartAsync)
            .Takes<MeasurementRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Starts calibration runs, a pattern cut or a search for sources, which has the array to itself and ends safe");

        api.MapGet("/measurement", () => measurements.Report).WithSummary("The running measurement's progress, or the last one's results");

        api.MapDelete("/measurement", (HttpRequest request) => measurements.CancelAsync(request.Caller))
            .WithSummary("Cancels the measurement, and keeps its readings");

        api.MapGet("/readings", measurements.ListReadingsAsync).UsesDisk().WithSummary("The stored calibration runs");

        api.MapGet("/readings/{id}", GetReadingsAsync)
            .Produces<string>(contentType: "application/jsonl")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("A run's readings file, or its lines from a reading on");

        api.MapDelete("/readings/{id}", DeleteReadingsAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .UsesDisk()
            .WithSummary("Removes a run");

        api.MapGet("/simulator/instruments", OpenSimulatedInstruments)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Opens the simulated analyser and probe positioner on loopback, and gives their addresses");
    }

    private async Task<MeasurementReport> StartAsync(HttpRequest request) =>
        await measurements.StartAsync(request.Caller, await bodies.ReadAsync<MeasurementRequest>(request));

    private async Task<IResult> GetReadingsAsync(string id, int from = 0) =>
        Results.Text(await measurements.GetReadingsAsync(id, from), "application/jsonl");

    private async Task<NoContent> DeleteReadingsAsync(string id, HttpRequest request)
    {
        await measurements.DeleteReadingsAsync(request.Caller, id);
        return TypedResults.NoContent();
    }

    private InstrumentsResponse OpenSimulatedInstruments()
    {
        var bench = measurements.SimulatedBench;
        return new InstrumentsResponse(bench.AnalyserUrl, bench.PowerMeterUrl, bench.PositionerUrl);
    }
}
