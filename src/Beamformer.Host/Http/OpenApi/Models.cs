using System.Net.Mime;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Beamformer.Dsp.Formats;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.OpenApi;

namespace Beamformer.Host.Http.OpenApi;

/// <summary>The types of the JSON objects that the routes take and give, by the names of their schemas.</summary>
internal sealed class Models
{
    private readonly Dictionary<string, JsonTypeInfo> _byName = [];
    private readonly HashSet<string> _inRequests;

    public Models(IEnumerable<ApiDescription> routes)
    {
        object[] metadata = [.. routes.SelectMany(route => route.ActionDescriptor.EndpointMetadata)];
        foreach (var body in metadata.OfType<IAcceptsMetadata>().Where(body => body.ContentTypes.Contains(MediaTypeNames.Application.Json)))
        {
            Add(body.RequestType);
        }

        _inRequests = [.. _byName.Keys];
        foreach (var answer in metadata.OfType<IProducesResponseTypeMetadata>())
        {
            Add(answer.Type);
        }
    }

    public JsonTypeInfo this[string name] => _byName[name];

    /// <summary>What each property holds when a request leaves it out. Those that stay null are not listed.</summary>
    public static Dictionary<string, JsonNode?> DefaultsOf(JsonTypeInfo model)
    {
        var constructor = model.ConstructorAttributeProvider as ConstructorInfo;
        var arguments = constructor?.GetParameters().Select(parameter => parameter.HasDefaultValue ? parameter.DefaultValue : null);
        var untouched = constructor?.Invoke([.. arguments!]) ?? Activator.CreateInstance(model.Type)!;
        return model
            .Properties.Where(property => !property.IsRequired && property.Get?.Invoke(untouched) is not null)
            .ToDictionary(
                property => property.Name,
                property => JsonSerializer.SerializeToNode(property.Get!(untouched), property.PropertyType, JsonFormat.Options)
            );
    }

    public bool IsInRequests(string name) => _inRequests.Contains(name);

    private void Add(Type? type)
    {
        if (type is null || type == typeof(void))
        {
            return;
        }

        var model = JsonFormat.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        Add(model.ElementType);
        if (model.Kind != JsonTypeInfoKind.Object || OpenApiOptions.CreateDefaultSchemaReferenceId(model) is not { } name)
        {
            return;
        }

        if (_byName.TryAdd(name, model))
        {
            foreach (var property in model.Properties)
            {
                Add(property.PropertyType);
            }
        }
        else if (_byName[name].Type != model.Type)
        {
            throw new InvalidOperationException($"{_byName[name].Type} and {model.Type} would share one schema; rename one of them.");
        }
    }
}
