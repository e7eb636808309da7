namespace Beamformer.Host.Http;

/// <summary>Refuses whoever the policy does not admit, and gives every answer the headers that keep a browser from misusing it.</summary>
internal sealed class AccessMiddleware(RequestDelegate next, AccessPolicy policy)
{
    public Task InvokeAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        if (policy.Refusal(context) is not var (status, reason))
        {
            return next(context);
        }

        if (status == StatusCodes.Status401Unauthorized)
        {
            headers.WWWAuthenticate = "Bearer";
        }

        return Problems.WriteAsync(context, status, reason);
    }
}
