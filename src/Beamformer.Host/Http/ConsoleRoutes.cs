using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Beamformer.Host.Http;

/// <summary>Serves the console's bundle, which the build embeds in this assembly.</summary>
internal sealed class ConsoleRoutes : IRoutes
{
    private const string Prefix = "console/";

    // No other site may frame the page, where it could trick a click into keying the array.
    private const string Policy = "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'";

    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        var types = new FileExtensionContentTypeProvider();
        foreach (
            var resource in typeof(ConsoleRoutes)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        )
        {
            var path = resource[Prefix.Length..].Replace('\\', '/');
            var type = types.TryGetContentType(path, out var known) ? known : "application/octet-stream";
            var file = new Lazy<IResult>(() =>
                Load(resource, type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type)
            );

            // Vite names each asset after its content. The page that names them must be checked on every visit.
            var caching = path.StartsWith("assets/", StringComparison.Ordinal) ? "max-age=31536000, immutable" : "no-cache";
            root.MapMethods(path == "index.html" ? "/" : $"/{path}", [HttpMethods.Get, HttpMethods.Head], (HttpResponse response) =>
                {
                    response.Headers.CacheControl = caching;
                    response.Headers.ContentSecurityPolicy = Policy;
                    response.Headers.XContentTypeOptions = "nosniff";
                    return file.Value;
                })
                .WithMetadata(new PublicRoute())
                .ExcludeFromDescription();
        }
    }

    private static IResult Load(string resource, string contentType)
    {
        using var stream = typeof(ConsoleRoutes).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Results.Bytes(
            bytes,
            contentType,
            entityTag: new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(bytes), 0, 8)}\"")
        );
    }
}
