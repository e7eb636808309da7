using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Api;

internal static class Requests
{
    /// <summary>Reads the body as JSON whatever its declared type, so that a bare <c>curl -d</c> works.</summary>
    public static async Task<T> ReadAsync<T>(this HttpRequest request)
    {
        const string source = "request body";
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return new JsonInput(TextInput.Decode(body.GetBuffer().AsSpan(0, (int)body.Length), source), source).Read<T>();
    }

    /// <summary>Documents a JSON body, and the refusal of a bad one, without making routing insist on a content type.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", "*/*").ProducesProblem(StatusCodes.Status400BadRequest);

    /// <summary>Documents the ways in which a command to the hardware can fail.</summary>
    public static RouteHandlerBuilder Commands(this RouteHandlerBuilder route) =>
        route.ProducesProblem(StatusCodes.Status409Conflict).ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    /// <summary>Who is asking, for the status.</summary>
    public static string Source(this HttpRequest request) =>
        $"{(request.Headers.UserAgent == Cli.ServiceClient.UserAgent ? "command line" : request.Headers.Origin.Count > 0 ? "console" : "HTTP")} "
        + request.HttpContext.Connection.RemoteIpAddress;
}
