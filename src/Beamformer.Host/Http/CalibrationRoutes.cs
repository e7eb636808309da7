using Beamformer.Host.Contracts;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Http;

internal sealed class CalibrationRoutes(CalibrationOperations calibrations, StatusOperations status, RequestBodies bodies) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/calibrations", calibrations.ListAsync)
            .UsesDisk()
            .WithSummary("The array's stored calibrations, and which is active on each path");

        api.MapGet("/calibrations/{id:int}", calibrations.GetAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("One calibration, with every element's errors");

        api.MapGet("/calibrations/positions", SuggestPositionsAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .WithSummary("Probe positions that together see every element, within a positioner's reach if one is given");

        api.MapPost("/calibrations", MakeAsync)
            .Takes<CalibrationRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Solves readings or imports a table, and with apply stores and activates the result");

        api.MapPut("/calibrations/active", ActivateAsync)
            .Takes<ActivationRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Makes a stored calibration its path's active one, or with id 0 leaves one path or both with none");
    }

    private async Task<PositionsResponse> SuggestPositionsAsync(HttpRequest request, int count = 4, string? positioner = null) =>
        new(await calibrations.SuggestPositionsAsync(request.Caller, count, positioner));

    private async Task<CalibrationResponse> MakeAsync(HttpRequest request)
    {
        var (calibration, warnings) = await calibrations.MakeAsync(request.Caller, await bodies.ReadAsync<CalibrationRequest>(request));
        return new CalibrationResponse(calibration, warnings);
    }

    private async Task<LatchedResponse> ActivateAsync(HttpRequest request)
    {
        var body = await bodies.ReadAsync<ActivationRequest>(request);
        var warnings = await calibrations.ActivateAsync(request.Caller, body.Id, body.Path);
        return LatchedResponse.Of(status.Snapshot, warnings);
    }
}
