using System.Text.Json.Nodes;
using Beamformer.Host.Http;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

/// <summary>What generators of clients need from the document.</summary>
public sealed class OpenApiTests
{
    [Fact]
    public async Task The_committed_document_is_the_one_that_is_served()
    {
        await using var service = await TestService.Start();
        service.Api.Http.DefaultRequestHeaders.Host = "127.0.0.1:5270";
        var committed = await File.ReadAllTextAsync(Repository.PathOf("docs/openapi.json"), TestContext.Current.CancellationToken);
        Assert.True(
            JsonNode.DeepEquals(await service.Api.Get("/openapi/v1.json"), JsonNode.Parse(committed)),
            "docs/openapi.json is stale. Run tools/update-openapi, and commit it."
        );
    }

    [Fact]
    public async Task Operations_have_ids_of_their_own_and_bodies_have_one_content_type()
    {
        var paths = (await Document())["paths"]!.AsObject();
        JsonNode[] operations = [.. paths.SelectMany(path => path.Value!.AsObject().Select(method => method.Value!))];
        string[] ids = [.. operations.Select(operation => (string)operation["operationId"]!)];
        Assert.Distinct(ids);
        Assert.All(ids, id => Assert.Matches("^[a-z]+([A-Z][a-z]*)+$", id));
        Assert.Subset(ids.ToHashSet(), new HashSet<string> { "putBeam", "getScanLog", "getCalibrationsById", "deletePresetsByName" });
        Assert.All(operations.Select(operation => operation["requestBody"]).OfType<JsonNode>(), body =>
            Assert.Matches("^(application/json|multipart/form-data)$", Assert.Single(body["content"]!.AsObject()).Key)
        );
    }

    [Fact]
    public async Task Enums_are_strings_and_no_optional_value_is_left_to_become_zero()
    {
        var schemas = (await Document())["components"]!["schemas"]!.AsObject();
        JsonNode[] enums = [.. schemas.Select(schema => schema.Value!).Where(schema => schema["enum"] is not null)];
        Assert.NotEmpty(enums);
        Assert.All(enums, schema => Assert.Equal("string", (string?)schema["type"]));
        Assert.All(enums, schema => Assert.DoesNotContain(null, schema["enum"]!.AsArray()));

        bool HasZero(JsonNode property) =>
            (string?)property["type"] is "number" or "integer" or "boolean"
            || ((string?)property["$ref"] is { } reference && schemas[reference.Split('/')[^1]]!["enum"] is not null);
        var zeroed =
            from schema in schemas
            from property in schema.Value!["properties"]?.AsObject() ?? []
            where schema.Value!["required"]?.AsArray().Any(name => (string?)name == property.Key) != true
            where HasZero(property.Value!) && property.Value!["default"] is null && property.Value["nullable"] is null
            select $"{schema.Key}.{property.Key}";
        Assert.Empty(zeroed);
    }

    [Theory]
    [InlineData("ScanRequest", "repeat", "1")]
    [InlineData("SweepRequest", "holdLevel", "true")]
    [InlineData("HopsRequest", "holdLevel", "true")]
    [InlineData("PatternRequest", "stepDeg", "2")]
    [InlineData("LocateRequest", "sources", "1")]
    [InlineData("CodesRequest", "path", "\"transmit\"")]
    public async Task A_default_is_stated(string schema, string property, string json) =>
        Assert.Equal(json, (await Document())["components"]!["schemas"]![schema]!["properties"]![property]!["default"]?.ToJsonString());

    [Theory]
    [InlineData("{'beams':[{}]}")]
    [InlineData("{'frequencyHz':'2e9','beams':[{}]}")]
    [InlineData("{'frequencyHz':2e9,'beams':[{'thetaDeg':null}]}")]
    [InlineData("{'frequencyHz':2e9,'beams':[{'order':1.5}]}")]
    [InlineData("{'frequencyHz':2e9,'beams':[{'taper':1}]}")]
    public async Task A_command_of_the_wrong_shape_is_refused_by_the_schema_as_by_the_service(string command)
    {
        await using var service = await TestService.Start();
        var api = await DescribedApi.Of(service.Api);
        await api.Expect(400, "PUT", "beam", command);
        Assert.False(api.Evaluate("BeamCommand", JsonNode.Parse(ScanPlanTests.Expand(command))).IsValid);
    }

    [Fact]
    public async Task The_token_is_described_and_so_are_the_refusals_of_access()
    {
        await using var service = await TestService.Start(options: new ServiceOptions { Access = new AccessPolicy { Token = "sesame-0" } });
        var headers = service.Api.Http.DefaultRequestHeaders;
        headers.Authorization = new("Bearer", "sesame-0");
        var document = await service.Api.Get("/openapi/v1.json");
        Assert.Equal("bearer", (string?)document["components"]!["securitySchemes"]!["token"]!["scheme"]);
        Assert.NotNull(document["security"]![0]!["token"]);

        var api = await DescribedApi.Of(service.Api);
        headers.Authorization = null;
        await api.Expect(401, "POST", "safe");
        await api.Expect(200, "GET", "/healthz");
        headers.Add("Origin", "http://elsewhere.example");
        await api.Expect(403, "GET", "/healthz");
    }

    private static async Task<JsonNode> Document() =>
        JsonNode.Parse(await File.ReadAllTextAsync(Repository.PathOf("docs/openapi.json"), TestContext.Current.CancellationToken))!;
}
