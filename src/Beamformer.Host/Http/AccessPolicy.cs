using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Beamformer.Host.Http;

/// <summary>Who may use the HTTP service.</summary>
internal sealed record AccessPolicy
{
    public const string TokenVariable = "BEAMFORMER_TOKEN";

    /// <summary>
    /// A browser cannot set a WebSocket's headers, so it offers this subprotocol, and beside it one that carries the token.
    /// </summary>
    public const string Subprotocol = "beamformer";

    public const string TokenSubprotocol = "token.";

    public string? Token { get; init; }

    /// <summary>The names by which the service may be called, beside localhost and IP addresses.</summary>
    public IReadOnlyList<string> HostNames { get; init; } = [];

    public X509Certificate2? Certificate { get; init; }

    /// <summary>Null for a request that may go on, or else its status and why not.</summary>
    public (int Status, string Reason)? Refusal(HttpContext context)
    {
        var request = context.Request;
        var isPublic = context.GetEndpoint()?.Metadata.GetMetadata<PublicRoute>() is not null;

        // A page elsewhere can point its own name at this address, and would then count as the same origin. It cannot do that with an IP
        // address.
        if (!IsOwnName(request.Host.Host))
        {
            return (
                StatusCodes.Status403Forbidden,
                "The service does not answer to this host name. Use its IP address, or start it with --allow-host."
            );
        }

        // Browsers send no Origin with an image or a link, but they do say where the request came from.
        if (
            request.Headers.Origin is [_, ..] origins
                ? !origins.All(origin => IsOwnOrigin(origin, request.Host))
                : !isPublic && request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"]
        )
        {
            return (StatusCodes.Status403Forbidden, "A web page from elsewhere may not use this service.");
        }

        return Token is null || isPublic || OfferedTokens(context).Any(IsToken) ? null
            : OfferedTokens(context).Any()
                ? (
                    StatusCodes.Status401Unauthorized,
                    $"The token is wrong; give the one that the service was started with. The command line takes it from ${TokenVariable}."
                )
            : (
                StatusCodes.Status401Unauthorized,
                $"This service needs its token, as \"Authorization: Bearer TOKEN\". The command line takes it from ${TokenVariable}."
            );
    }

    private static IEnumerable<byte[]> OfferedTokens(HttpContext context) =>
        [
            .. context
                .Request.Headers.Authorization.OfType<string>()
                .Where(value => value.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase))
                .Select(value => Encoding.UTF8.GetBytes(value["Bearer ".Length..].Trim())),
            .. context
                .WebSockets.WebSocketRequestedProtocols.Where(name => name.StartsWith(TokenSubprotocol, StringComparison.Ordinal))
                .Select(name => name[TokenSubprotocol.Length..])
                .Where(encoded => Base64Url.IsValid(encoded))
                .Select(encoded => Base64Url.DecodeFromChars(encoded)),
        ];

    /// <summary>Comparing hashes in fixed time gives away neither the token's letters nor its length.</summary>
    private bool IsToken(byte[] offered) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(offered), SHA256.HashData(Encoding.UTF8.GetBytes(Token!)));

    private bool IsOwnName(string host) =>
        host.Length == 0
        || IPAddress.TryParse(host, out _)
        || HostNames.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase);

    /// <summary>The scheme is left out, since a proxy in front may have ended TLS.</summary>
    private static bool IsOwnOrigin(string? origin, HostString host) =>
        origin?.Split("://") is ["http" or "https", var authority] && authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Marks a route that needs no token: the console's own files, and the health check.</summary>
internal sealed class PublicRoute;
