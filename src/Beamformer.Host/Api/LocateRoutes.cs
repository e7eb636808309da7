using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Locating;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control;
using Beamformer.Host.Locating;
using Microsoft.AspNetCore.Http.Features;

namespace Beamformer.Host.Api;

/// <summary>The route that locates sources in an uploaded recording.</summary>
internal static class LocateRoutes
{
    public static void MapLocating(this IEndpointRouteBuilder api, ArrayController controller)
    {
        var running = 0;
        api.MapPost(
                "/locate",
                async (HttpRequest request, string? sources, string? method, string? frequencyHz, string? domain, string? polarization) =>
                {
                    request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                        UploadedFiles.MaxBytes;
                    var options = new LocateOptions
                    {
                        Sources = sources is null
                            ? null
                            : Require.InRange(NumberText.ParseWhole(sources, nameof(sources)), 1, Limits.MaxSources, nameof(sources)),
                        Method = Named<LocateMethod>(method, nameof(method)),
                        Domain = Named<LocateDomain>(domain, nameof(domain)),
                        Polarization = Named<Polarization>(polarization, nameof(polarization)) ?? default,
                        FrequencyHz = frequencyHz is null ? null : FrequencyText.Parse(frequencyHz, nameof(frequencyHz)),
                    };
                    if (Interlocked.Exchange(ref running, 1) == 1)
                    {
                        throw new ConflictException("Another recording is being located; send this one when that has finished.");
                    }

                    try
                    {
                        return await LocateAsync(request, controller.Setup.Array, options, request.HttpContext.RequestAborted);
                    }
                    finally
                    {
                        Volatile.Write(ref running, 0);
                    }
                }
            )
            .Accepts<IFormFileCollection>("multipart/form-data", "*/*")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithSummary("Locates the sources in an uploaded SigMF recording, and maps the whole sphere");
    }

    private static T? Named<T>(string? text, string place)
        where T : struct, Enum => text is null ? null : (T)JsonFormat.ParseName(typeof(T), text, place);

    private static async Task<LocateReport> LocateAsync(
        HttpRequest request,
        AntennaArray array,
        LocateOptions options,
        CancellationToken aborted
    )
    {
        using var files = new UploadedFiles();
        await files.ReceiveAsync(request, aborted);

        // On a thread of its own, so that it never holds one that "safe" needs.
        return await Task.Factory.StartNew(
            () =>
            {
                var result = SourceLocator.Locate(array, files.Recording(), options, aborted);
                return LocateReport.Of(result, array.Mounting) with { Map = LocateReport.GridOf(result.Map) };
            },
            aborted,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }
}
