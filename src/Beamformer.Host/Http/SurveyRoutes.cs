using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Beamformer.Host.Http;

internal sealed class SurveyRoutes(SurveyOperations surveys, RequestBodies bodies) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/surveys", surveys.ListAsync).UsesDisk().WithSummary("The stored surveys");

        api.MapPost("/surveys/plan", PreviewAsync)
            .Takes<SurveyPreviewRequest>()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .UsesDisk()
            .WithSummary("Plans a survey, and says what it will take and give. It keys, moves and reads nothing");

        api.MapPost("/surveys/continue", ContinueAsync)
            .Takes<SurveyContinueRequest>()
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Tells a survey that is guided by hand that the probe is in place");

        api.MapGet("/surveys/{id}", GetTextAsync)
            .Produces<string>(contentType: "application/jsonl")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("A survey's file");

        api.MapPost("/surveys/{id}/solve", SolveAsync)
            .Takes<SurveySolveRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Solves a survey's complete placings, which may take minutes, and with apply stores and activates the result");

        api.MapDelete("/surveys/{id}", DeleteAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .UsesDisk()
            .WithSummary("Removes a survey");
    }

    private async Task<SurveyPreview> PreviewAsync(HttpRequest request) =>
        await surveys.PreviewAsync(request.Caller, await bodies.ReadAsync<SurveyPreviewRequest>(request));

    private async Task<MeasurementReport> ContinueAsync(HttpRequest request) =>
        surveys.Continue(request.Caller, await bodies.ReadAsync<SurveyContinueRequest>(request));

    private async Task<IResult> GetTextAsync(string id) => Results.Text(await surveys.GetTextAsync(id), "application/jsonl");

    private async Task<CalibrationResponse> SolveAsync(string id, HttpRequest request)
    {
        var (calibration, warnings) = await surveys.SolveAsync(request.Caller, id, await bodies.ReadAsync<SurveySolveRequest>(request));
        return new CalibrationResponse(calibration, warnings);
    }

    private async Task<NoContent> DeleteAsync(string id, HttpRequest request)
    {
        await surveys.DeleteAsync(request.Caller, id);
        return TypedResults.NoContent();
    }
}
