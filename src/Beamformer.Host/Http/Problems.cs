using Beamformer.Dsp;
using Beamformer.Hardware;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Http;

/// <summary>Answers every refusal and fault with RFC 9457 problem details.</summary>
internal static class Problems
{
    public const string PlaceKey = "place";

    public static void UseProblemDetails(this WebApplication app) =>
        app.Use(
            async (context, next) =>
            {
                try
                {
                    await next(context);
                    if (
                        context.Response is
                        { StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed, HasStarted: false }
                    )
                    {
                        await WriteAsync(
                            context,
                            context.Response.StatusCode,
                            $"There is no {context.Request.Method} here; /openapi/v1.json lists the routes."
                        );
                    }
                }
                catch (Microsoft.AspNetCore.Connections.ConnectionResetException)
                {
                    // The client vanished in the middle of its body. There is no one to answer, and nothing to log.
                    context.Abort();
                }
                catch (Exception error) when (!context.Response.HasStarted && StatusOf(error) is { } status)
                {
                    await WriteAsync(context, status, error.Message, (error as InvalidInputException)?.Place);
                }
            }
        );

    public static Task WriteAsync(HttpContext context, int status, string detail, string? place = null) =>
        Results
            .Problem(detail, statusCode: status, extensions: place is null ? null : new Dictionary<string, object?> { [PlaceKey] = place })
            .ExecuteAsync(context);

    private static int? StatusOf(Exception error) =>
        error switch
        {
            InvalidInputException => StatusCodes.Status400BadRequest,
            NotFoundException => StatusCodes.Status404NotFound,
            ConflictException => StatusCodes.Status409Conflict,
            BusyException => StatusCodes.Status429TooManyRequests,
            HardwareFaultException or Hardware.Instruments.InstrumentException => StatusCodes.Status503ServiceUnavailable,
            Storage.StorageException => StatusCodes.Status507InsufficientStorage,
            BadHttpRequestException bad => bad.StatusCode,
            _ => null,
        };
}
