using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Control;

namespace Beamformer.Host.Api;

/// <summary>The routes that steer the array and report on it.</summary>
internal static class ArrayRoutes
{
    public static void MapArray(this IEndpointRouteBuilder api, ArrayController controller)
    {
        api.MapGet("/array", () => ArrayResponse.Of(controller.Setup))
            .WithSummary("The array's name, band, element positions in metres, and limits");

        api.MapGet("/status", () => StatusResponse.Of(controller))
            .WithSummary("The state, the count of latched frames, each link's health, and timing");

        api.MapPut("/beam", async (HttpRequest request, bool ifActive = false) =>
            {
                var (sequence, solution) = await controller.SteerAsync(await request.ReadAsync<BeamCommand>(), request.Source(), ifActive);
                return new LatchedResponse(
                    sequence,
                    JsonFormat.NameOf(ArrayState.Active),
                    [.. solution.Warnings, .. controller.Setup.CalibrationWarningsFor(solution.Command)]
                );
            })
            .Takes<BeamCommand>()
            .Commands()
            .WithSummary("Sets the beam, and answers once the hardware has latched it");

        api.MapGet("/beam", () => controller.LastCommand ?? throw new NotFoundException("No beam has been set since the service started."))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("The last command that was latched; /status says whether it is still active");

        api.MapGet("/elements", () => ElementsResponse.Of(controller.Snapshot.Hardware.Codes))
            .WithSummary("Each element's codes, as last latched");

        api.MapPut("/elements", async (HttpRequest request) =>
            {
                var body = await request.ReadAsync<CodesRequest>();
                var sequence = await controller.LatchCodesAsync(
                    body.ToCodes(controller.Setup.Solver),
                    body.Path,
                    body.IfSequence,
                    request.Source()
                );
                return new LatchedResponse(sequence, JsonFormat.NameOf(ArrayState.Active), []);
            })
            .Takes<CodesRequest>()
            .Commands()
            .WithSummary("Latches codes as they are given, and makes every other element safe");

        api.MapPost("/safe", async (HttpRequest request) =>
                new LatchedResponse(await controller.GoSafeAsync(request.Source()), JsonFormat.NameOf(ArrayState.Safe), [])
            )
            .Commands()
            .WithMetadata(new Access.UrgentRoute())
            .WithSummary("Sets every attenuator to its maximum, ahead of any command that waits");

        api.MapGet("/simulator/elements", () => ElementsResponse.Of(SimulatorOf(controller).Codes()))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Each element's codes, as the emulated chips decoded them from the wire");

        api.MapGet("/simulator/figures", () => SimulatedFigures(controller))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithMetadata(new Access.HeavyRoute())
            .WithSummary("The figures of the emulated chips' far field, with the simulated errors");
    }

    public static void MapHealth(this IEndpointRouteBuilder root, ArrayController controller) =>
        root.MapGet("/healthz", () =>
                controller.Snapshot is var snapshot && snapshot.Hardware.State == ArrayState.Faulted
                    ? Results.Problem(
                        "A link is down. /api/v1/status says which, and why.",
                        statusCode: StatusCodes.Status503ServiceUnavailable
                    )
                    : Results.Ok(new HealthResponse(snapshot.State))
            )
            .Produces<HealthResponse>()
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .WithMetadata(new Access.PublicRoute(), new Access.UrgentRoute())
            .WithSummary("200 while every link is up");

    private static Simulator SimulatorOf(ArrayController controller) =>
        controller.Simulator
        ?? throw new NotFoundException("This array is real. Start the service with --simulate to put emulated chips behind its links.");

    private static BeamFigures SimulatedFigures(ArrayController controller)
    {
        var simulator = SimulatorOf(controller) is { IsWhole: true } whole
            ? whole
            : throw new NotFoundException("Only part of this array is simulated.");
        var beam = controller.Snapshot.RequireBeam();
        return beam.FieldOf(simulator.Drives(beam.Command.FrequencyHz), beam.Command.FrequencyHz).Figures(beam.Aims);
    }
}
