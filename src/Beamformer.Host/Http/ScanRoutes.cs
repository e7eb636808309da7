using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Operations;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Beamformer.Host.Http;

internal sealed class ScanRoutes(ScanOperations scans, RequestBodies bodies, SolverQueue queue) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapPut("/scan", StartAsync)
            .Takes<ScanRequest>()
            .Commands()
            .WithSummary("Checks a scan whole, and starts it in place of any that is running");

        api.MapPut("/scan/table", StartTableAsync)
            .Takes<ScanTableRequest>()
            .Commands()
            .WithSummary("The same for a table of steps, or of a track's points");

        api.MapGet("/scan", () => scans.Report).WithSummary("The running scan's progress and lateness, or how the last one ended");

        api.MapDelete("/scan", (HttpRequest request) => scans.StopAsync(request.Caller))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Stops the scan, and leaves its present step latched");

        api.MapGet("/scan/log", WriteLogAsync)
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("When each step from this one on was due and latched");

        api.MapPost("/simulator/trigger", Trigger)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Gives the simulated trigger pin a rising edge");
    }

    private async Task<ScanReport> StartAsync(HttpRequest request) =>
        await scans.StartAsync(request.Caller, await bodies.ReadAsync<ScanRequest>(request, ScanRequest.MaxJsonBytes));

    private async Task<ScanReport> StartTableAsync(HttpRequest request)
    {
        var body = await bodies.ReadAsync<ScanTableRequest>(request, ScanRequest.MaxJsonBytes);

        // A long table takes too long to parse on a thread that "safe" may need.
        var (table, scan) = await queue.RunForAsync(request.Caller, Lane.Planning, _ =>
        {
            var parsed = new ScanTable(TextInput.Decode(body.Table, body.Name), body.Name);
            return (parsed, body.ToScan(parsed));
        });
        try
        {
            var report = await scans.StartAsync(request.Caller, scan);
            return report with { Warnings = [.. table.Warnings, .. report.Warnings] };
        }
        catch (InvalidInputException error)
        {
            throw ScanTableRequest.Traced(error, table);
        }
    }

    private async Task WriteLogAsync(long? from, long? id, HttpResponse response)
    {
        var pieces = scans.Log(from ?? 0, id);
        response.ContentType = "text/csv; charset=utf-8";
        foreach (var piece in pieces)
        {
            await response.WriteAsync(piece, response.HttpContext.RequestAborted);

            // A long log must not keep a thread of the pool to itself.
            await Task.Yield();
        }
    }

    private NoContent Trigger()
    {
        scans.TriggerSimulator();
        return TypedResults.NoContent();
    }
}
