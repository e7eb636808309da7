using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Http;

internal sealed class InstrumentRoutes(InstrumentOperations instruments, RequestBodies bodies) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/instruments", () => new NamedInstrumentList(instruments.Named))
            .WithSummary("The instruments that a request can give by name");

        api.MapPost("/instruments/try", TryAsync)
            .Takes<TrialRequest>()
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Says what an instrument or positioner is, with its noise and rate or its limits, and keys and moves nothing");
    }

    private async Task<TrialReport> TryAsync(HttpRequest request) =>
        await instruments.TryAsync(request.Caller, await bodies.ReadAsync<TrialRequest>(request));
}
