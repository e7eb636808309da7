using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Locating;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Http.OpenApi;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;
using Beamformer.Host.Views;

namespace Beamformer.Host.Http;

/// <summary>
/// The route that locates sources in an uploaded recording. It takes one upload at a time, which bounds the temporary files.
/// </summary>
internal sealed class LocateRoutes(ViewOperations views) : IRoutes
{
    private bool _isReceiving;

    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root) =>
        api.MapPost("/locate", LocateAsync)
            .Accepts<IFormFileCollection>("multipart/form-data", "*/*")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .UsesDisk()
            .WithSummary("Locates the sources in an uploaded SigMF recording, and maps the whole sphere");

    private static T? Named<T>(string? text, string place)
        where T : struct, Enum => text is null ? null : (T)JsonFormat.ParseName(typeof(T), text, place);

    private async Task<LocateReport> LocateAsync(
        HttpRequest request,
        [ParsedAs(typeof(int))] string? sources,
        [ParsedAs(typeof(LocateMethod))] string? method,
        [ParsedAs(typeof(double))] string? frequencyHz,
        [ParsedAs(typeof(LocateDomain))] string? domain,
        [ParsedAs(typeof(Polarization))] string? polarization
    )
    {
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
        if (Interlocked.Exchange(ref _isReceiving, true))
        {
            throw new ConflictException("Another recording is being located; send this one when that has finished.");
        }

        try
        {
            using var files = new UploadedFiles();
            await files.ReceiveAsync(request, request.HttpContext.RequestAborted);
            return await views.LocateAsync(request.Caller, files.Recording, options);
        }
        finally
        {
            Volatile.Write(ref _isReceiving, false);
        }
    }
}
