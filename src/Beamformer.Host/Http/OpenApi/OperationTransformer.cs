using System.Net.Mime;
using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Beamformer.Host.Http.OpenApi;

/// <summary>Marks a query parameter that its handler takes as text and parses itself, with the type that clients should give.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class ParsedAsAttribute(Type type) : Attribute
{
    public Type Type => type;
}

/// <summary>Gives each operation its id, and the true types of its parameters, its body and its answer.</summary>
internal sealed class OperationTransformer : IOpenApiOperationTransformer
{
    private const string FilesPart = "files";

    public async Task TransformAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        operation.OperationId ??= IdOf(context.Description);
        await DescribeParsedParametersAsync(operation, context, cancellation);
        DescribeBody(operation, context.Description);
        DescribeDownloads(operation);
    }

    /// <summary>As stable as the route itself: GET /presets/{name} is getPresetsByName.</summary>
    private static string IdOf(ApiDescription route)
    {
        var path = route.RelativePath!.Replace("api/v1/", "").Replace("{", "by/");
        var words = path.Split(['/', '}', '-'], StringSplitOptions.RemoveEmptyEntries).Select(word => word.Split(':')[0]);
        return route.HttpMethod!.ToLowerInvariant() + string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
    }

    private static async Task DescribeParsedParametersAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
        {
            var described = context.Description.ParameterDescriptions.Single(candidate => candidate.Name == parameter.Name);
            var declared = (described.ParameterDescriptor as IParameterInfoParameterDescriptor)?.ParameterInfo;
            if (declared?.GetCustomAttribute<ParsedAsAttribute>()?.Type is not { } type)
            {
                continue;
            }

            parameter.Schema = await context.GetOrCreateSchemaAsync(type, null, cancellation);
            if (type.IsEnum)
            {
                // By reference, so that a client has one type for it.
                context.Document!.AddComponent(type.Name, parameter.Schema);
                parameter.Schema = new OpenApiSchemaReference(type.Name, context.Document);
            }
        }
    }

    private static void DescribeBody(OpenApiOperation operation, ApiDescription route)
    {
        if (operation.RequestBody?.Content is not { } content)
        {
            return;
        }

        // It is there only so that routing lets any type through, and a client would send it as its Content-Type.
        content.Remove("*/*");
        if (route.ActionDescriptor.EndpointMetadata.OfType<IAcceptsMetadata>().Any(body => body.RequestType == typeof(IFormFileCollection)))
        {
            content[MediaTypeNames.Multipart.FormData] = Upload();
        }
    }

    private static OpenApiMediaType Upload() =>
        new()
        {
            Schema = new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Required = new HashSet<string> { FilesPart },
                Properties = new Dictionary<string, IOpenApiSchema>
                {
                    [FilesPart] = new OpenApiSchema
                    {
                        Type = JsonSchemaType.Array,
                        Items = RawBytes(),
                        Description = "Each part needs its file name.",
                    },
                },
            },
            Encoding = new Dictionary<string, OpenApiEncoding> { [FilesPart] = new() { ContentType = MediaTypeNames.Application.Octet } },
        };

    /// <summary>Generated clients would try to read a CSV file that is described as a string as a JSON string.</summary>
    private static void DescribeDownloads(OpenApiOperation operation)
    {
        foreach (var (mediaType, content) in operation.Responses!.Values.SelectMany(response => response.Content?.ToArray() ?? []))
        {
            if (mediaType is not (MediaTypeNames.Application.Json or MediaTypeNames.Application.ProblemJson or MediaTypeNames.Text.Plain))
            {
                content.Schema = RawBytes();
            }
        }
    }

    private static OpenApiSchema RawBytes() => new() { Type = JsonSchemaType.String, Format = "binary" };
}
