using Beamformer.Host.Api;

namespace Beamformer.Host.Access;

/// <summary>What every request must pass before it reaches a route.</summary>
internal static class RequestGuards
{
    public const int MaxConnections = 1000;
    public const int MaxRequests = 256;
    public const int MaxEventStreams = 32;

    // Patterns and calibrations take up to seconds. With few at a time, the threads that "safe" needs stay free.
    private const int MaxHeavyRequests = 2;

    public static void UseGuards(this WebApplication app, AccessPolicy policy)
    {
        SemaphoreSlim requests = new(MaxRequests),
            streams = new(MaxEventStreams),
            heavy = new(MaxHeavyRequests);
        app.Use(
            async (context, next) =>
            {
                var headers = context.Response.Headers;
                (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
                    "default-src 'none'; frame-ancestors 'none'",
                    "nosniff",
                    "no-store"
                );
                if (policy.Refusal(context) is var (status, reason))
                {
                    headers.WWWAuthenticate = status == StatusCodes.Status401Unauthorized ? "Bearer" : default(string);
                    await Problems.WriteAsync(context, status, reason);
                    return;
                }

                var metadata = context.GetEndpoint()?.Metadata;
                var (places, what) = context.WebSockets.IsWebSocketRequest
                    ? (streams, $"{MaxEventStreams} event streams are open")
                    : (requests, $"{MaxRequests} requests are under way");
                if (metadata?.GetMetadata<UrgentRoute>() is not null)
                {
                    await next(context);
                }
                else if (!places.Wait(0, CancellationToken.None))
                {
                    await Problems.WriteAsync(
                        context,
                        StatusCodes.Status429TooManyRequests,
                        $"{what} already; try again when one has ended."
                    );
                }
                else
                {
                    await HoldingAsync(
                        places,
                        metadata?.GetMetadata<HeavyRoute>() is null
                            ? () => next(context)
                            : async () =>
                            {
                                await heavy.WaitAsync(context.RequestAborted);
                                await HoldingAsync(heavy, () => next(context));
                            }
                    );
                }
            }
        );
    }

    private static async Task HoldingAsync(SemaphoreSlim place, Func<Task> work)
    {
        try
        {
            await work();
        }
        finally
        {
            place.Release();
        }
    }
}

/// <summary>Marks a route that no load may keep out.</summary>
internal sealed class UrgentRoute;

/// <summary>Marks a route that computes for long, and so waits its turn.</summary>
internal sealed class HeavyRoute;
