using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Operations;
using Beamformer.Host.Storage;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Beamformer.Host.Http;

internal sealed class PresetRoutes(PresetOperations presets, RequestBodies bodies) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/presets", presets.ListAsync).UsesDisk().WithSummary("Every preset, and any damaged file");

        api.MapGet("/presets/{name}", (string name, HttpRequest request) => presets.GetAsync(Exact(name, request)))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("A preset's command");

        api.MapPut("/presets/{name}", SaveAsync)
            .Takes<BeamCommand>()
            .UsesDisk()
            .WithSummary("Stores a command under a name, and answers once it is on disk");

        api.MapDelete("/presets/{name}", DeleteAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .UsesDisk()
            .WithSummary("Removes a preset");
    }

    /// <summary>Routing decodes all but %2F, so it cannot tell "a/b" from "a%2Fb". The request line can.</summary>
    private static string Exact(string name, HttpRequest request)
    {
        if (!name.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            return name;
        }

        var path = request.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        return Uri.UnescapeDataString(path.TrimEnd('/').Split('/')[^1]);
    }

    private async Task<Preset> SaveAsync(string name, HttpRequest request) =>
        await presets.SaveAsync(request.Caller, Exact(name, request), await bodies.ReadAsync<BeamCommand>(request));

    private async Task<NoContent> DeleteAsync(string name, HttpRequest request)
    {
        await presets.DeleteAsync(request.Caller, Exact(name, request));
        return TypedResults.NoContent();
    }
}
