using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace Beamformer.Host.Http;

/// <summary>
/// Bounds what is under way. A route that no load may keep out, such as "safe", disables rate limiting for itself. ASP.NET's middleware
/// for these limiters would wake an idle service twenty times a second.
/// </summary>
internal sealed class RequestLimits : IDisposable
{
    public const int MaxRequests = 256;
    public const int MaxEventStreams = 32;

    private readonly ConcurrencyLimiter _requests = new(new ConcurrencyLimiterOptions { PermitLimit = MaxRequests });
    private readonly ConcurrencyLimiter _streams = new(new ConcurrencyLimiterOptions { PermitLimit = MaxEventStreams });

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<DisableRateLimitingAttribute>() is not null)
        {
            await next(context);
            return;
        }

        var isStream = context.WebSockets.IsWebSocketRequest;
        using var lease = (isStream ? _streams : _requests).AttemptAcquire();
        if (lease.IsAcquired)
        {
            await next(context);
            return;
        }

        var what = isStream ? $"{MaxEventStreams} event streams are open" : $"{MaxRequests} requests are under way";
        await Problems.WriteAsync(context, StatusCodes.Status429TooManyRequests, $"{what} already; try again when one has ended.");
    }

    public void Dispose()
    {
        _requests.Dispose();
        _streams.Dispose();
    }
}
