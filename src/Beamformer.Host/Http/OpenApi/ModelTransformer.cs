using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Beamformer.Host.Http.OpenApi;

/// <summary>Makes each schema say what the service reads and writes. It learns all of that from the types themselves.</summary>
internal sealed class ModelTransformer : IOpenApiDocumentTransformer
{
    public Task TransformAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        var models = new Models(context.DescriptionGroups.SelectMany(group => group.Items));
        var schemas = document.Components!.Schemas!;

        // An upload is described in its operation.
        schemas.Remove(nameof(IFormFile));
        schemas.Remove(nameof(IFormFileCollection));
        foreach (var (name, component) in schemas)
        {
            var schema = (OpenApiSchema)component;
            if (schema.Enum is { Count: > 0 } names)
            {
                schema.Type = JsonSchemaType.String;
                schema.Enum = [.. names.Where(value => value is JsonValue && !value.IsJsonNullSentinel())];
            }
            else if (name == nameof(ProblemDetails))
            {
                DescribeProblem(schema);
            }
            else if (name == nameof(EventMessage))
            {
                DescribeEvents(schema, schemas);
            }
            else
            {
                DescribeObject(schema, models[name], models.IsInRequests(name));
            }
        }

        return Task.CompletedTask;
    }

    private static void DescribeObject(OpenApiSchema schema, JsonTypeInfo model, bool isInRequests)
    {
        var defaults = isInRequests ? Models.DefaultsOf(model) : [];
        schema.Required = new HashSet<string>();
        foreach (var property in model.Properties.Where(property => schema.Properties?.ContainsKey(property.Name) == true))
        {
            var described = WithoutNull(schema.Properties![property.Name]);
            if (isInRequests ? property.IsRequired : !property.IsGetNullable)
            {
                schema.Required.Add(property.Name);
            }
            else if (defaults.GetValueOrDefault(property.Name) is { } value)
            {
                SetDefault(described, value);
            }
            else if (property.PropertyType.IsValueType)
            {
                described = Unsettable(described);
            }

            schema.Properties[property.Name] = described;
        }
    }

    /// <summary>The service never writes a null property, and refuses a null number.</summary>
    private static IOpenApiSchema WithoutNull(IOpenApiSchema described)
    {
        if (described is not OpenApiSchema inline)
        {
            return described;
        }

        if (inline.OneOf?.OfType<OpenApiSchemaReference>().ToArray() is [var reference])
        {
            return reference;
        }

        inline.Type &= ~JsonSchemaType.Null;
        inline.Default = null;
        return inline;
    }

    private static void SetDefault(IOpenApiSchema described, JsonNode value)
    {
        if (described is OpenApiSchemaReference reference)
        {
            reference.Default = value;
        }
        else
        {
            ((OpenApiSchema)described).Default = value;
        }
    }

    /// <summary>
    /// NSwag sends 0, or an enum's first name, for an optional value that is left alone, unless it has this keyword of OpenAPI 3.0. In
    /// 3.1 the keyword means nothing, so the schema still allows no null.
    /// </summary>
    private static OpenApiSchema Unsettable(IOpenApiSchema described)
    {
        var schema = described as OpenApiSchema ?? new OpenApiSchema { OneOf = [described] };
        schema.Extensions = new Dictionary<string, IOpenApiExtension> { ["nullable"] = new JsonNodeExtension(true) };
        return schema;
    }

    private static void DescribeProblem(OpenApiSchema schema)
    {
        static OpenApiSchema Text(string description) => new() { Type = JsonSchemaType.String, Description = description };

        schema.Required = new HashSet<string> { "title", "status", "detail" };
        schema.Properties = new Dictionary<string, IOpenApiSchema>
        {
            ["type"] = Text("A link to the status's definition."),
            ["title"] = Text("The status's name."),
            ["status"] = new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int32" },
            ["detail"] = Text("The cause, and what to do about it."),
            [Problems.PlaceKey] = Text("Where the bad input is: a parameter's name, or a key of the body."),
        };
    }

    /// <summary>A message is one of the kinds that <see cref="EventMessage"/> lists, and its "type" is that kind's name.</summary>
    private static void DescribeEvents(OpenApiSchema schema, IDictionary<string, IOpenApiSchema> schemas)
    {
        const string key = "type";
        var kinds = schema.Properties!.ToDictionary(kind => kind.Key, kind => (OpenApiSchemaReference)kind.Value);
        foreach (var (name, kind) in kinds)
        {
            var type = (OpenApiSchema)schemas[kind.Reference.Id!].Properties![key];
            type.Enum = [name];
        }

        schema.OneOf = [.. kinds.Values];
        schema.Discriminator = new OpenApiDiscriminator { PropertyName = key, Mapping = kinds };
        schema.Properties = null;
        schema.Required = null;
    }
}
