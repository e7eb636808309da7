using Beamformer.Host.Contracts;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Http;

internal sealed class StateRoutes(StateOperations state, StatusOperations status) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/state", Describe)
            .WithSummary("Where this array's state is stored, and any that an edit of the configuration left behind");

        api.MapPost("/state/adopt", AdoptAsync)
            .Commands()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Takes over the calibrations, readings and disabled elements that a notice is about");

        api.MapPost("/state/dismiss", DismissAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Stops offering a state that was left behind, or with no folder every one, and deletes nothing");
    }

    private StateResponse Describe() => new(state.Folder, state.Notices, status.Setup.File.Id);

    private async Task<LatchedResponse> AdoptAsync(HttpRequest request, string? folder)
    {
        var warnings = await state.AdoptAsync(request.Caller, folder);
        return LatchedResponse.Of(status.Snapshot, warnings);
    }

    private async Task<StateResponse> DismissAsync(HttpRequest request, string? folder)
    {
        await state.DismissAsync(request.Caller, folder);
        return Describe();
    }
}
