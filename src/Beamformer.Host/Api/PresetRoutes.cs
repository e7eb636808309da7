using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control;
using Beamformer.Host.Storage;
using Microsoft.AspNetCore.Http.Features;

namespace Beamformer.Host.Api;

internal static class PresetRoutes
{
    public static void MapPresets(this IEndpointRouteBuilder api, ArrayController controller, PresetStore presets)
    {
        api.MapGet("/presets", presets.List).WithSummary("Every preset, and any damaged file");

        api.MapGet("/presets/{name}", (string name, HttpRequest request) => presets.Get(Exact(name, request)))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("A preset's command");

        api.MapPut("/presets/{name}", async (string name, HttpRequest request) =>
            {
                var command = await request.ReadAsync<BeamCommand>();
                controller.Setup.Solver.Solve(command);
                var preset = presets.Save(Exact(name, request), command);
                controller.Journal.Record(request.Source(), $"saved preset {Spelling.Quoted(preset.Name)}");
                return preset;
            })
            .Takes<BeamCommand>()
            .ProducesProblem(StatusCodes.Status507InsufficientStorage)
            .WithSummary("Stores a command under a name, and answers once it is on disk");

        api.MapDelete("/presets/{name}", (string name, HttpRequest request) =>
            {
                presets.Delete(Exact(name, request));
                controller.Journal.Record(request.Source(), $"deleted preset {Spelling.Quoted(Exact(name, request))}");
                return TypedResults.NoContent();
            })
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Removes a preset");
    }

    /// <summary>Routing decodes all but %2F, so it cannot tell "a/b" from "a%2Fb". The request line can.</summary>
    private static string Exact(string name, HttpRequest request) =>
        name.Contains("%2F", StringComparison.OrdinalIgnoreCase)
            ? Uri.UnescapeDataString(
                request.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].TrimEnd('/').Split('/')[^1]
            )
            : name;
}
