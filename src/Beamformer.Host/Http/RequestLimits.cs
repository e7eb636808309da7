using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace Beamformer.Host.Http;

/// <summary>Bounds what is under way. A route that no load may keep out, such as "safe", disables rate limiting for itself.</summary>
internal static class RequestLimits
{
    public const int MaxRequests = 256;
    public const int MaxEventStreams = 32;

    public static void Configure(RateLimiterOptions limits)
    {
        limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, bool>(context =>
            RateLimitPartition.GetConcurrencyLimiter(context.WebSockets.IsWebSocketRequest, isStream => new ConcurrencyLimiterOptions
            {
                PermitLimit = isStream ? MaxEventStreams : MaxRequests,
            })
        );
        limits.OnRejected = async (rejected, _) =>
        {
            var context = rejected.HttpContext;
            var what = context.WebSockets.IsWebSocketRequest
                ? $"{MaxEventStreams} event streams are open"
                : $"{MaxRequests} requests are under way";
            await Problems.WriteAsync(context, StatusCodes.Status429TooManyRequests, $"{what} already; try again when one has ended.");
        };
    }
}
