using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Cli;
using Beamformer.Host.Control;
using Beamformer.Host.Views;

namespace Beamformer.Host.Api;

/// <summary>The routes that describe the present beam.</summary>
internal static class ViewRoutes
{
    public static void MapViews(this IEndpointRouteBuilder api, ArrayController controller, EventStream events)
    {
        api.MapGet("/pattern", () => OfBeam(controller, PatternView.Of))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithMetadata(new Access.HeavyRoute())
            .WithSummary("The present beam's predicted pattern: figures, a whole-sphere grid and two cuts");

        api.MapGet("/band", (CancellationToken aborted) =>
                OfBeam(controller, (sequence, beam) =>
                    BandView.Of(sequence, beam, controller.Setup.Solver, controller.Setup.File.Band, aborted)
                )
            )
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithMetadata(new Access.HeavyRoute())
            .WithSummary("The present beam's level, phase and width across the band, for each compensation");

        api.MapGet("/weights", () => OfBeam(controller, (_, beam) =>
                {
                    using var csv = new StringWriter();
                    WeightsCommand.Write(beam, new Terminal(csv, TextWriter.Null));
                    return Results.Text(csv.ToString(), "text/csv");
                }))
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("The present beam's weights and codes");

        api.MapGet("/events", (HttpContext context, CancellationToken _) => events.ServeAsync(context))
            .WithSummary("A WebSocket that pushes the state and each latched frame");
    }

    private static T OfBeam<T>(ArrayController controller, Func<long, BeamSolution, T> describe)
    {
        var snapshot = controller.Snapshot;
        return describe(snapshot.Hardware.Sequence, snapshot.RequireBeam());
    }
}
