using System.Net;
using Beamformer.Host.Http;

namespace Beamformer.Host.Serving;

/// <summary>Reads this service's own status as a client would, since nothing else runs the web server's code. It can only read.</summary>
internal sealed class OwnClient : IDisposable
{
    private static readonly string[] Routes = ["api/v1/status", "api/v1/scan"];

    private readonly HttpClient _client;

    public OwnClient(Uri listening, AccessPolicy access)
    {
        var handler = new HttpClientHandler
        {
            UseProxy = false,
            ServerCertificateCustomValidationCallback = (_, offered, _, _) =>
                offered is not null && offered.RawDataMemory.Span.SequenceEqual(access.Certificate!.RawDataMemory.Span),
        };
        _client = new HttpClient(handler) { BaseAddress = Reachable(listening) };
        if (access.Token is { } token)
        {
            _client.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", $"Bearer {token}");
        }
    }

    public async Task ReadAsync(int times, CancellationToken cancellation)
    {
        try
        {
            foreach (var route in Enumerable.Repeat(Routes, times).SelectMany(routes => routes))
            {
                using var answer = await _client.GetAsync(route, cancellation);
            }
        }
        catch (HttpRequestException)
        {
            // A firewall may keep a host from its own port. The rest of the warm-up is still of use.
        }
    }

    public void Dispose() => _client.Dispose();

    private static Uri Reachable(Uri listening) =>
        listening.Host switch
        {
            "0.0.0.0" => new UriBuilder(listening) { Host = $"{IPAddress.Loopback}" }.Uri,
            "[::]" => new UriBuilder(listening) { Host = $"[{IPAddress.IPv6Loopback}]" }.Uri,
            _ => listening,
        };
}
