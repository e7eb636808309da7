using Beamformer.Host.Contracts;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Http;

/// <summary>The routes that describe the present beam.</summary>
internal sealed class ViewRoutes(ViewOperations views, EventStream events) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/pattern", (HttpRequest request) => views.PatternAsync(request.Caller))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .WithSummary("The present beam's predicted pattern: figures, a whole-sphere grid and two cuts");

        api.MapGet("/band", (HttpRequest request) => views.BandAsync(request.Caller))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .WithSummary("The present beam's level, phase and width across the band, for each compensation");

        api.MapGet("/weights", async (HttpRequest request) => Results.Text(await views.WeightsCsvAsync(request.Caller), "text/csv"))
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("The present beam's weights and codes");

        api.MapGet("/simulator", views.Simulation)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("The emulated array's realism and seed");

        api.MapGet("/simulator/elements", () => ElementsResponse.Of(views.SimulatedCodes()))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Each element's codes, as the emulated chips decoded them from the wire");

        api.MapGet("/simulator/figures", (HttpRequest request) => views.SimulatedFiguresAsync(request.Caller))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .WithSummary("The true figures and null depths of the emulated array, with the simulated errors");

        api.MapGet("/simulator/pattern", (HttpRequest request) => views.SimulatedPatternAsync(request.Caller))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .WithSummary("The emulated array's true pattern, on the grid and the cuts of the predicted one");

        api.MapGet("/events", (HttpContext context, CancellationToken _) => events.ServeAsync(context))
            .Produces<EventMessage>(StatusCodes.Status101SwitchingProtocols)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .WithSummary("A WebSocket that pushes the state and each latched frame");
    }
}
