using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Beamformer.Host.Tests;

/// <summary>A client that holds every exchange against the service's OpenAPI document.</summary>
internal sealed class DescribedApi
{
    private readonly ApiClient _api;
    private readonly JsonNode _schemas;
    private readonly Operation[] _operations;
    private readonly HashSet<string> _succeeded = [];

    private DescribedApi(ApiClient api, JsonNode document)
    {
        _api = api;
        _schemas = document["components"]!["schemas"]!;
        _operations =
        [
            .. from path in document["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            orderby path.Key.Contains('{')
            select new Operation(method.Key.ToUpperInvariant(), path.Key.Split('/'), method.Value!),
        ];

        // So that a key which the document lacks is a failure too.
        foreach (var (_, schema) in _schemas.AsObject().Where(schema => schema.Value!["properties"] is not null))
        {
            schema!["additionalProperties"] = false;
        }
    }

    /// <summary>The ids of the operations that have not yet answered with success.</summary>
    public IEnumerable<string> Untried => _operations.Select(operation => operation.Id).Except(_succeeded);

    public static async Task<DescribedApi> Of(ApiClient api) => new(api, await api.Get("/openapi/v1.json"));

    /// <summary>The body is in the shorthand of <see cref="ScanPlanTests.Expand"/>. One that is taken must fit its schema too.</summary>
    public async Task<JsonNode?> Expect(int status, string method, string route, string? body = null)
    {
        var json = body is null ? null : ScanPlanTests.Expand(body);
        using var content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        var answer = await Expect(status, method, route, content);
        if (json is not null && status < 300)
        {
            AssertFits(Find(method, route).Description["requestBody"]!["content"]!["application/json"]!["schema"]!, JsonNode.Parse(json));
        }

        return answer;
    }

    public async Task<JsonNode?> Expect(int status, string method, string route, HttpContent? content)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), route) { Content = content };
        using var response = await _api.Http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True((int)response.StatusCode == status, $"{method} {route} gave {response.StatusCode}: {text}");
        return AssertDescribed(status, method, route, response.Content.Headers.ContentType?.MediaType, text);
    }

    public JsonNode? AssertDescribed(int status, string method, string route, string? mediaType, string text)
    {
        var operation = Find(method, route);
        var described = operation.Description["responses"]![$"{status}"];
        Assert.True(described is not null, $"{operation.Id} does not list the status {status}.");
        Assert.Equal(mediaType, described["content"]?.AsObject().Single().Key);
        if (status < 300)
        {
            _succeeded.Add(operation.Id);
        }

        if (mediaType?.EndsWith("json", StringComparison.Ordinal) != true)
        {
            return null;
        }

        var answer = JsonNode.Parse(text);
        AssertFits(described["content"]![mediaType]!["schema"]!, answer);
        return answer;
    }

    public EvaluationResults Evaluate(string schemaName, JsonNode? value) =>
        Evaluate(new JsonObject { ["$ref"] = $"#/components/schemas/{schemaName}" }, value);

    private EvaluationResults Evaluate(JsonNode schema, JsonNode? value)
    {
        var whole = new JsonObject { ["$defs"] = _schemas.DeepClone(), ["allOf"] = new JsonArray(schema.DeepClone()) };
        var options = new EvaluationOptions
        {
            EvaluateAs = SpecVersion.Draft202012,
            OutputFormat = OutputFormat.List,
            RequireFormatValidation = true,
        };
        return JsonSchema.FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/")).Evaluate(value, options);
    }

    private void AssertFits(JsonNode schema, JsonNode? value)
    {
        var result = Evaluate(schema, value);
        if (!result.IsValid)
        {
            var errors = result.Details.Where(detail => detail.HasErrors);
            var lines = errors.Select(detail => $"{detail.InstanceLocation}: {JsonSerializer.Serialize(detail.Errors)}");
            Assert.Fail($"This does not fit {schema["$ref"]}:\n{string.Join('\n', lines)}");
        }
    }

    private Operation Find(string method, string route)
    {
        var segments = new Uri(_api.Http.BaseAddress!, route).AbsolutePath.Split('/');
        return _operations.First(operation => operation.Method == method && operation.Matches(segments));
    }

    private sealed record Operation(string Method, string[] Segments, JsonNode Description)
    {
        public string Id => (string)Description["operationId"]!;

        public bool Matches(string[] given) =>
            given.Length == Segments.Length && Segments.Zip(given).All(pair => pair.First == pair.Second || pair.First.StartsWith('{'));
    }
}
