using System.Globalization;
using System.Net.Mime;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace Beamformer.Host.Http.OpenApi;

/// <summary>Adds the refusals that follow from a route's form and from the middleware, so that a route lists only its own.</summary>
internal sealed class RefusalTransformer : IOpenApiOperationTransformer
{
    public Task TransformAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var isPublic = metadata.OfType<PublicRoute>().Any();
        var hasBody = operation.RequestBody is not null;
        (int Status, bool IsPossible)[] refusals =
        [
            (StatusCodes.Status400BadRequest, hasBody || operation.Parameters?.Count > 0),
            (StatusCodes.Status401Unauthorized, !isPublic),
            (StatusCodes.Status403Forbidden, true),
            (StatusCodes.Status413PayloadTooLarge, hasBody),
            (StatusCodes.Status429TooManyRequests, !metadata.OfType<DisableRateLimitingAttribute>().Any()),
        ];
        var responses = new SortedDictionary<string, IOpenApiResponse>(operation.Responses!, StringComparer.Ordinal);
        foreach (var (status, _) in refusals.Where(refusal => refusal.IsPossible))
        {
            responses.TryAdd(status.ToString(CultureInfo.InvariantCulture), Problem(status, context.Document));
        }

        operation.Responses = [];
        foreach (var (status, response) in responses)
        {
            operation.Responses.Add(status, response);
        }

        if (isPublic)
        {
            operation.Security =
            [
                [],
            ];
        }

        return Task.CompletedTask;
    }

    private static OpenApiResponse Problem(int status, OpenApiDocument? document) =>
        new()
        {
            Description = ReasonPhrases.GetReasonPhrase(status),
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [MediaTypeNames.Application.ProblemJson] = new() { Schema = new OpenApiSchemaReference(nameof(ProblemDetails), document) },
            },
        };
}
