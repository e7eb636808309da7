using Beamformer.Host.Control;
using Microsoft.AspNetCore.Http.Features;

namespace Beamformer.Host.Http;

/// <summary>A group of routes. Each only translates: what a request means is for its operation to say.</summary>
internal interface IRoutes
{
    /// <summary><paramref name="api"/> is /api/v1, and <paramref name="root"/> what lies outside it.</summary>
    void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root);
}

internal static class Requests
{
    extension(HttpRequest request)
    {
        public Caller Caller => request.HttpContext.Features.GetRequiredFeature<Caller>();
    }

    /// <summary>Documents a JSON body without making routing insist on a content type.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", "*/*");

    /// <summary>Documents the ways in which a command to the hardware can fail.</summary>
    public static RouteHandlerBuilder Commands(this RouteHandlerBuilder route) =>
        route.ProducesProblem(StatusCodes.Status409Conflict).ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    /// <summary>Documents that a route needs the disk, which can fail.</summary>
    public static RouteHandlerBuilder UsesDisk(this RouteHandlerBuilder route) =>
        route.ProducesProblem(StatusCodes.Status507InsufficientStorage);
}
