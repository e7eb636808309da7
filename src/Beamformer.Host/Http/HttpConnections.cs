using System.IO.Pipelines;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Beamformer.Host.Control;
using Beamformer.Host.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Beamformer.Host.Http;

/// <summary>A connection's input, and where in it the next request begins.</summary>
internal sealed class RequestStream(StampedInput input)
{
    private long _nextRequestAt;

    public Caller CallerOfNextRequest(string source) => input.CallerAt(_nextRequestAt, source);

    /// <summary>Call it once a request's body has been read to its end.</summary>
    public void EndRequest() => _nextRequestAt = input.Consumed;
}

/// <summary>Listens, and gives each connection a place and an input that is stamped as it arrives.</summary>
internal sealed class HttpConnections(SafeCounter safes)
{
    public const int MaxConnections = 1000;

    private readonly ConnectionPlaces _places = new(MaxConnections);

    /// <summary>The host is an IP address or localhost.</summary>
    public void Listen(KestrelServerOptions kestrel, Uri url, X509Certificate2? certificate)
    {
        if (IPAddress.TryParse(url.Host, out var address))
        {
            kestrel.Listen(address, url.Port, Configure);
        }
        else
        {
            kestrel.ListenLocalhost(url.Port, Configure);
        }

        // A place before TLS, so that a stalled handshake counts. Stamps after it, so that they are of the requests' own bytes.
        void Configure(ListenOptions listener)
        {
            listener.Use(next => connection => HoldPlaceAsync(connection, next));
            if (url.Scheme == Uri.UriSchemeHttps)
            {
                listener.UseHttps(certificate!);
            }

            listener.Use(next => connection => StampInputAsync(connection, next));
        }
    }

    private async Task HoldPlaceAsync(ConnectionContext connection, ConnectionDelegate next)
    {
        using var place = _places.Take(() => Evict(connection));
        connection.Features.Set(place);
        await next(connection);
    }

    private static void Evict(ConnectionContext connection)
    {
        try
        {
            connection.Abort();
        }
        catch (ObjectDisposedException)
        {
            // It was just ending by itself.
        }
    }

    private async Task StampInputAsync(ConnectionContext connection, ConnectionDelegate next)
    {
        var transport = connection.Transport;
        await using var input = new StampedInput(transport.Input, safes);
        connection.Features.Set(new RequestStream(input));
        connection.Transport = new DuplexPipe(input, transport.Output);
        try
        {
            await next(connection);
        }
        finally
        {
            connection.Transport = transport;
        }
    }

    private sealed record DuplexPipe(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
