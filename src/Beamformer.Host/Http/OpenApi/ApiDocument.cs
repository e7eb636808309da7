using Microsoft.OpenApi;

namespace Beamformer.Host.Http.OpenApi;

/// <summary>The OpenAPI document, from which clients are generated. It is made when it is asked for, and costs nothing until then.</summary>
internal static class ApiDocument
{
    private const string TokenScheme = "token";

    public static IServiceCollection AddApiDocument(this IServiceCollection services) =>
        services.AddOpenApi(options =>
            options
                .AddOperationTransformer<OperationTransformer>()
                .AddOperationTransformer<RefusalTransformer>()
                .AddDocumentTransformer<ModelTransformer>()
                .AddDocumentTransformer((document, _, _) => Introduce(document))
        );

    private static Task Introduce(OpenApiDocument document)
    {
        document.Info.Title = "Beamformer";
        document.Info.Description =
            "A field that is not set is left out, in requests and in answers. A null in place of a number or a switch is refused.";
        document.AddComponent<IOpenApiSecurityScheme>(
            TokenScheme,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description =
                    "Needed if the service was started with a token. A browser's WebSocket offers it in two subprotocols: "
                    + $"\"{AccessPolicy.Subprotocol}\", and \"{AccessPolicy.TokenSubprotocol}\" followed by the token in base64url.",
            }
        );

        // The empty requirement stands for a service that has no token.
        document.Security = [new() { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }, []];
        return Task.CompletedTask;
    }
}
