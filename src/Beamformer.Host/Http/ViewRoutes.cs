using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Host.Contracts;
using Beamformer.Host.Http.OpenApi;
using Beamformer.Host.Operations;
using Beamformer.Host.Views;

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

        api.MapGet("/pattern/phase", (HttpRequest request, bool? emulated) => views.PhaseAsync(request.Caller, emulated ?? false))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("The far field's phase, on the pattern's grid and cuts");

        api.MapGet("/pattern/at", FieldAtAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("The directivity and phase in exactly this direction");

        api.MapGet("/pattern/csv", FieldCsvAsync)
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("The directivity and phase over the sphere, or along the two cuts");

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

    private static T NamedOrFirst<T>(string? text, string place)
        where T : struct, Enum => text is null ? default : (T)JsonFormat.ParseName(typeof(T), text, place);

    private static double AngleDeg(string? text, string place) =>
        NumberText.Parse(text ?? throw new InvalidInputException(place, "this is missing; give thetaDeg and phiDeg."), place);

    private Task<FieldPoint> FieldAtAsync(
        HttpRequest request,
        [ParsedAs(typeof(double))] string? thetaDeg,
        [ParsedAs(typeof(double))] string? phiDeg,
        [ParsedAs(typeof(FieldSource))] string? source
    )
    {
        var direction = Direction.FromAngles(
            Require.InRange(AngleDeg(thetaDeg, nameof(thetaDeg)), 0, 180, nameof(thetaDeg)),
            Require.Finite(AngleDeg(phiDeg, nameof(phiDeg)), nameof(phiDeg))
        );
        return views.FieldAtAsync(request.Caller, NamedOrFirst<FieldSource>(source, nameof(source)), direction);
    }

    private async Task<IResult> FieldCsvAsync(
        HttpRequest request,
        [ParsedAs(typeof(FieldTable))] string? table,
        [ParsedAs(typeof(FieldSource))] string? source
    )
    {
        var csv = await views.FieldCsvAsync(
            request.Caller,
            NamedOrFirst<FieldSource>(source, nameof(source)),
            NamedOrFirst<FieldTable>(table, nameof(table))
        );
        return Results.Text(csv, "text/csv");
    }
}
