using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Json.Schema;

namespace Beamformer.Host.Tests;

public class ConfigurationTests
{
    private static readonly string SchemaText = File.ReadAllText(Repository.PathOf("hw-config/beamformer.schema.json"));
    private static readonly string Bench = File.ReadAllText(Repository.PathOf("hw-config/bench-12-spi.json"));

    public static TheoryData<string> ShippedFiles => [.. Repository.ShippedConfigurations];

    [Theory]
    [MemberData(nameof(ShippedFiles))]
    public async Task Every_shipped_file_fits_the_schema_and_steers_its_emulated_chips(string name)
    {
        var path = Repository.PathOf($"hw-config/{name}");
        Assert.True(FitsSchema(UserFiles.ReadText(path)));
        var setup = ArraySetup.Load(path);
        Assert.Empty(setup.Wiring.Warnings);
        Assert.Matches($@"-{setup.Array.Count}\b", name);

        await using var service = await TestService.Start(setup, new ServiceOptions { Simulate = true });

        // Nearer to the horizon, a keep-out zone there would push the peak up.
        await service.Api.Steer(setup.Array.KeepOut.IsEmpty ? 70 : 45, 200, setup.File.Band.MinHz);
        Assert.Equal(await service.Api.Codes(), await service.Api.Codes("simulator/elements"));
        Assert.InRange((double)(await service.Api.Get("simulator/figures"))["pointingErrorDeg"]!, 0, 5);
    }

    [Fact]
    public void The_schema_has_exactly_the_keys_that_the_program_reads()
    {
        var documented = KeysIn(JsonNode.Parse(SchemaText)).Except(["$schema", "kind"]).Order();
        Assert.Equal(KeysOf(typeof(ConfigurationFile)).Except(["kind"]).Order(), documented);
        Assert.False(FitsSchema(Bench.Replace("radiusM", "radius")));
    }

    [Theory]
    [InlineData("\"radiusM\"", "\"raduisM\"", "f.json, line 9: array.raduisM: unknown key; did you mean \"radiusM\"?")]
    [InlineData("\"subdivisions\": 1", "\"subdivisions\": 101", "f.json, line 9: array.subdivisions: 101 is out of range; use 1 to 100.")]
    [InlineData("0.05", "-1", "f.json, line 9: array.radiusM: -1 is not positive")]
    [InlineData("\"version\": 1,", "\"version\": 2, \"novelty\": 1,", "f.json, line 4: version: this program reads version 1, not 2")]
    [InlineData("\"kind\": \"spi\"", "\"kind\": \"sip\"", "f.json, line 12: links.pi.kind: \"sip\" is not known; did you mean \"spi\"?")]
    [InlineData("\"clockHz\": 1e6", "\"clockHz\": 0", "f.json, line 12: links.pi.clockHz: 0 is out of range")]
    [InlineData("\"select\": 1", "\"select\": 0", "f.json, line 20: banks[1].select: select 0 of link \"pi\" is already used by banks[0]")]
    [InlineData(
        "\"link\": \"pi\", \"select\": 1",
        "\"link\": \"pie\"",
        "f.json, line 20: banks[1].link: no link is named \"pie\"; did you mean \"pi\"?"
    )]
    [InlineData("\"0-11\"", "\"0-9\"", "f.json, line 15: banks: elements 10-11 are not wired to a phase shifter")]
    [InlineData("\"raisedCosine\"", "\"cosinePower\"", "f.json, line 9: array.element.exponent: the cosinePower model needs one")]
    [InlineData("2.2e9", "1e9", "f.json, line 6: band: minHz is above maxHz")]
    [InlineData("\"bus\": 0,", "\"bus\": 0", "f.json, line 12, column 37: this is not valid JSON")]
    public void A_mistake_is_reported_with_its_line_and_cure(string original, string mistake, string message)
    {
        Assert.StartsWith(
            message,
            Assert.Throws<InvalidInputException>(() => ArraySetup.Parse(Bench.Replace(original, mistake), "f.json")).Message
        );
    }

    private static bool FitsSchema(string json) =>
        JsonSchema
            .FromText(SchemaText)
            .Evaluate(
                JsonNode.Parse(
                    json,
                    null,
                    new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
                )
            )
            .IsValid;

    private static IEnumerable<string> KeysIn(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member =>
                KeysIn(member.Value).Concat(member.Key == "properties" ? member.Value!.AsObject().Select(property => property.Key) : [])
            ),
            JsonArray items => items.SelectMany(KeysIn),
            _ => [],
        };

    private static IEnumerable<string> KeysOf(Type type)
    {
        var info = JsonFormat.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        return info.Kind switch
        {
            JsonTypeInfoKind.Object => info
                .Properties.SelectMany(property => KeysOf(property.PropertyType).Append(property.Name))
                .Concat(info.PolymorphismOptions?.DerivedTypes.SelectMany(derived => KeysOf(derived.DerivedType)) ?? []),
            JsonTypeInfoKind.None => [],
            _ => KeysOf(info.ElementType!),
        };
    }
}
