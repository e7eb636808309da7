using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Contracts;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Http;

internal sealed class NullRoutes(NullOperations nulls, StatusOperations status, RequestBodies bodies) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/nulls", () => new StandingNullList(nulls.Standing)).WithSummary("The standing nulls, which every beam gets");

        api.MapPut("/nulls/{name}", KeepAsync)
            .Takes<PatternNull>()
            .Commands()
            .UsesDisk()
            .WithSummary("Keeps a null under a name for every later beam, and solves the live beam again");

        api.MapDelete("/nulls/{name}", RemoveAsync)
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Removes a standing null, and solves the live beam again");
    }

    private async Task<LatchedResponse> KeepAsync(string name, HttpRequest request)
    {
        var warnings = await nulls.KeepAsync(request.Caller, name, await bodies.ReadAsync<PatternNull>(request));
        return LatchedResponse.Of(status.Snapshot, warnings);
    }

    private async Task<LatchedResponse> RemoveAsync(string name, HttpRequest request)
    {
        var warnings = await nulls.RemoveAsync(request.Caller, name);
        return LatchedResponse.Of(status.Snapshot, warnings);
    }
}
