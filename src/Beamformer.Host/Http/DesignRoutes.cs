using Beamformer.Dsp.Design;
using Beamformer.Host.Operations;
using Beamformer.Host.Views;

namespace Beamformer.Host.Http;

/// <summary>The routes that size and assess arrays. Closing the connection cancels the work.</summary>
internal sealed class DesignRoutes(DesignOperations designs, RequestBodies bodies) : IRoutes
{
    private const int MaxBodyBytes = 1 << 20;

    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapPost("/design", DesignAsync)
            .Takes<DesignWish>()
            .WithSummary("The smallest array that gives a directivity over a band and a sky, with its configuration");

        api.MapPost("/assess", AssessAsync)
            .Takes<AssessRequest>()
            .WithSummary("Coverage, spacing, the cost of bits and the yield of a configuration, or of the service's own array");

        api.MapGet("/design/progress", () => designs.Status).WithSummary("How far the design or assessment that is running has come");
    }

    private async Task<DesignReport> DesignAsync(HttpRequest request) =>
        await designs.DesignAsync(request.Caller, await bodies.ReadAsync<DesignWish>(request, MaxBodyBytes));

    private async Task<AssessmentReport> AssessAsync(HttpRequest request) =>
        await designs.AssessAsync(request.Caller, await bodies.ReadAsync<AssessRequest>(request, MaxBodyBytes));
}
