using Beamformer.Host.Contracts;
using Beamformer.Host.Control;
using Beamformer.Host.Operations;
using Beamformer.Host.Sockets;
using Microsoft.AspNetCore.Http.Features;

namespace Beamformer.Host.Http;

/// <summary>Gives each request its caller, stamped when its first byte arrived, and holds it until the array is open.</summary>
internal sealed class CallerMiddleware(RequestDelegate next, SafeCounter safes, StatusOperations status)
{
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(5);

    public async Task InvokeAsync(HttpContext context)
    {
        // HTTP/2 starts each request as soon as its headers have come, so none waits behind another.
        var isMultiplexed = HttpProtocol.IsHttp2(context.Request.Protocol);
        var stream = isMultiplexed ? null : context.Features.GetRequiredFeature<RequestStream>();
        var source = SourceOf(context.Request);
        var caller = stream?.CallerOfNextRequest(source) ?? safes.Stamp(source);
        context.Features.Set(caller with { Left = context.RequestAborted });

        try
        {
            await AnswerAsync(context);
            if (stream is not null)
            {
                await DrainAsync(context);
            }
        }
        finally
        {
            stream?.EndRequest();
        }
    }

    private static string SourceOf(HttpRequest request)
    {
        var door = request.Headers.Origin.Count > 0 ? "console" : "HTTP";
        var client = request.Headers.UserAgent == ServiceAddress.CommandLineUserAgent ? "command line" : door;
        return $"{client} {request.HttpContext.Connection.RemoteIpAddress}";
    }

    /// <summary>
    /// Reads what a route left of the body, so that the next request's start is known. A client that is still sending a body which was
    /// refused then also gets to read why, and not a broken pipe.
    /// </summary>
    private static async Task DrainAsync(HttpContext context)
    {
        if (
            !context.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody
            || context.RequestAborted.IsCancellationRequested
        )
        {
            return;
        }

        await context.Response.CompleteAsync();
        using var patience = new CancellationTokenSource(DrainTimeout);
        try
        {
            await context.Request.Body.CopyToAsync(Stream.Null, patience.Token);
        }
        catch (BadHttpRequestException)
        {
            // The server closes such a connection by itself.
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            context.Abort();
        }
    }

    private async Task AnswerAsync(HttpContext context)
    {
        var place = context.Features.GetRequiredFeature<ConnectionPlaces.Place>();
        place.BeginMessage();
        try
        {
            await status.Ready;
            await next(context);
        }
        finally
        {
            place.EndMessage();
        }
    }
}
