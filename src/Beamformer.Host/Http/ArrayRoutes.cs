using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Contracts;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Http;

/// <summary>The routes that steer the array and report on it.</summary>
internal sealed class ArrayRoutes(
    StatusOperations status,
    BeamOperations beams,
    CodeOperations codes,
    ElementOperations elements,
    RequestBodies bodies
) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/array", () => ArrayResponse.Of(status.Setup))
            .WithSummary("The array's name, band, element positions in metres, and limits");

        api.MapGet("/status", () => StatusResponse.Of(status.Read()))
            .WithSummary("The state, the count of latched frames, each link's health, and timing");

        api.MapPut("/beam", SteerAsync)
            .Takes<BeamCommand>()
            .Commands()
            .WithSummary("Sets the beam, and answers once the hardware has latched it");

        api.MapGet("/beam", () =>
                status.Snapshot.Steering.Command ?? throw new NotFoundException("No beam has been set since the service started.")
            )
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("The last command that was latched; /status says whether it is still active");

        api.MapGet("/elements", () => ElementsResponse.Of(status.Snapshot.Hardware.Codes))
            .WithSummary("Each element's codes, as last latched");

        api.MapPut("/elements", LatchCodesAsync)
            .Takes<CodesRequest>()
            .Commands()
            .WithSummary("Latches codes as they are given, and makes every other element safe");

        api.MapPut("/elements/{n}", SwitchElementAsync)
            .Takes<ElementRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Takes an element out or puts it back, remembers that, and solves the live beam again");

        api.MapPost("/safe", GoSafeAsync)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .DisableRateLimiting()
            .WithSummary("Sets every attenuator to its maximum, ahead of any command that waits");
    }

    private async Task<LatchedResponse> SteerAsync(HttpRequest request, bool ifActive = false)
    {
        var latched = await beams.SteerAsync(request.Caller, await bodies.ReadAsync<BeamCommand>(request), ifActive);
        return new LatchedResponse(latched.Sequence, JsonFormat.NameOf(ArrayState.Active), latched.Warnings);
    }

    private async Task<LatchedResponse> LatchCodesAsync(HttpRequest request)
    {
        var wanted = await bodies.ReadAsync<CodesRequest>(request);
        var sequence = await codes.LatchAsync(request.Caller, wanted);
        string[] lacking = status.Setup.StandingNulls.Count == 0 ? [] : ["Bare codes do not get the standing nulls."];
        return new LatchedResponse(
            sequence,
            JsonFormat.NameOf(ArrayState.Active),
            [.. wanted.WarningsFor(status.Setup.Solver), .. lacking]
        );
    }

    private async Task<LatchedResponse> SwitchElementAsync(int n, HttpRequest request)
    {
        var body = await bodies.ReadAsync<ElementRequest>(request);
        var warnings = await elements.SwitchAsync(request.Caller, n, body.Enabled);
        return LatchedResponse.Of(status.Snapshot, warnings);
    }

    private async Task<LatchedResponse> GoSafeAsync(HttpRequest request) =>
        new(await beams.GoSafeAsync(request.Caller), JsonFormat.NameOf(ArrayState.Safe), []);
}
