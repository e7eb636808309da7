using Beamformer.Host.Operations;

namespace Beamformer.Host.Http;

internal sealed class ModeRoutes(ModeOperations modes) : IRoutes
{
    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/modes", (HttpRequest request, int? l, int? m) => modes.CurvesAsync(request.Caller, l, m))
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .WithSummary("One phase mode's strength and sampling error against the radius in wavelengths");

        api.MapGet("/modes/spectrum", (HttpRequest request) => modes.SpectrumAsync(request.Caller))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .WithSummary("The phase modes that the present beam's codes radiate, beside the wanted ones");
    }
}
