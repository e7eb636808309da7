using Beamformer.Dsp;
using Beamformer.Host.Control;
using Beamformer.Host.Scans;
using Microsoft.AspNetCore.Http.Features;

namespace Beamformer.Host.Api;

internal static class ScanRoutes
{
    public static void MapScans(this IEndpointRouteBuilder api, ArrayController controller)
    {
        api.MapPut("/scan", async (HttpRequest request) =>
            {
                request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                    ScanRequest.MaxJsonBytes;
                return await controller.StartScanAsync(
                    request.ReadAsync<ScanRequest>,
                    request.Source(),
                    request.HttpContext.RequestAborted
                );
            })
            .Takes<ScanRequest>()
            .Commands()
            .WithSummary("Checks a scan whole, and starts it in place of any that is running");

        api.MapGet("/scan", () => controller.ScanReport).WithSummary("The running scan's progress and lateness, or how the last one ended");

        api.MapDelete("/scan", (HttpRequest request) => controller.StopScanAsync(request.Source()))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Stops the scan, and leaves its present step latched");

        api.MapGet("/scan/log", (long? from, long? id, HttpResponse response) => WriteLogAsync(controller, from ?? 0, id, response))
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("When each step from this one on was due and latched");

        api.MapPost("/simulator/trigger", () =>
                controller.Simulator?.Trigger() == true
                    ? TypedResults.NoContent()
                    : throw new NotFoundException("No simulated link has a \"triggerPin\"; add one in the configuration.")
            )
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Gives the simulated trigger pin a rising edge");
    }

    private static async Task WriteLogAsync(ArrayController controller, long from, long? id, HttpResponse response)
    {
        Require.That(from >= 0, "from", "steps count from 0; use 0 or more.");
        var run = controller.Scan ?? throw new NotFoundException("No scan has run since the service started.");
        if (id is not null && id != run.Id)
        {
            throw new ConflictException($"Only the log of the latest scan is kept, and that is scan {run.Id}.");
        }

        response.ContentType = "text/csv; charset=utf-8";
        foreach (var piece in ScanLogCsv.Pieces(run, from))
        {
            await response.WriteAsync(piece, response.HttpContext.RequestAborted);
        }
    }
}
