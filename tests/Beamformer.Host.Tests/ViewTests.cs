using System.Net;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

public class ViewTests
{
    [Fact]
    public async Task The_pattern_peaks_where_the_beam_was_sent()
    {
        await using var service = await TestService.Start();
        Assert.Equal(HttpStatusCode.Conflict, (await service.Api.Send("GET", "pattern")).Status);
        await service.Api.Steer(120, 250);
        var pattern = await service.Api.Get("pattern");
        var levels = Convert.FromBase64String((string)pattern["grid"]!["levels"]!);
        Assert.Equal((90, 91 * 180), ((int)pattern["grid"]!["thetaSteps"]!, levels.Length));
        Assert.Equal(0, levels[(60 * 180) + 125]);
        Assert.True(levels[(30 * 180) + 125] > 60);
        Assert.Equal((double)pattern["figures"]!["directivityDbi"]!, (double)pattern["cuts"]!["crossDbi"]![180]!, 0.01);
        Assert.Equal(
            (await CliResult.Ok("weights --frequency 2GHz --theta 120 --phi 250")).Out,
            await service.Api.Http.GetStringAsync("weights", TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public async Task Across_the_band_a_compensated_pencil_keeps_its_level_and_width_and_a_conventional_beam_does_not()
    {
        await using var service = await TestService.Start(
            ArraySetup.Parse(
                """{ "version": 1, "band": { "minHz": 4e9, "maxHz": 10e9 }, "array": { "radiusM": 0.1, "subdivisions": 9 } }""",
                "wide.json"
            )
        );
        await service.Api.Ok("PUT", "beam", """{ "frequencyHz": 6e9, "beams": [{ "order": 3, "thetaDeg": 50 }] }""");
        var curves = (await service.Api.Get("band"))["curves"]!.AsArray();
        double Spread(string name, bool retuned, string key)
        {
            var values = curves.Single(curve => (string)curve!["compensation"]! == name && (bool)curve["retuned"]! == retuned)![key]!
                .AsArray()
                .Select(value => (double)value!)
                .ToArray();
            return values.Max() - values.Min();
        }

        Assert.InRange(Spread("exact", true, "levelDb"), 0, 0.7);
        Assert.InRange(Spread("exact", true, "phaseDeg"), 0, 5);
        Assert.InRange(Spread("none", true, "levelDb"), 6, 9);
        Assert.InRange(Spread("asymptotic", false, "beamwidthDeg"), 0, 3);
        Assert.InRange(Spread("maxGain", true, "beamwidthDeg"), 8, 20);
    }

    [Fact]
    public async Task A_reader_gets_every_change_while_another_client_never_reads()
    {
        await using var service = await TestService.Start();
        using var stalled = await Connect(service);
        using var reader = await Connect(service);
        await Next(reader, message => (string?)message["status"]?["state"] == "safe");
        for (var theta = 0; theta <= 150; theta++)
        {
            await service.Api.Steer(theta, 10);
        }

        var frame = await Next(reader, message => (int?)message["sequence"] == 152);
        Assert.Equal(150, (double)frame["pattern"]!["figures"]!["peakThetaDeg"]!, 1.0);
        Assert.Equal(
            (await service.Api.Codes()).Select(codes => codes.Phase),
            frame["elements"]!["phaseCodes"]!.AsArray().Select(code => (int)code!)
        );

        await service.Api.Ok("PUT", "presets/a", ApiClient.Pencil(1, 1));
        await Next(reader, message => (int?)message["presetsRevision"] == 1);
        await service.Api.Ok("POST", "safe");
        Assert.Null((await Next(reader, message => (int?)message["sequence"] == 153))["pattern"]);
    }

    internal static async Task<ClientWebSocket> Connect(TestService service)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new Uri($"{service.Api.Url.Replace("http", "ws")}/api/v1/events"), TestContext.Current.CancellationToken);
        return socket;
    }

    internal static async Task<JsonNode> Next(ClientWebSocket socket, Func<JsonNode, bool> isWanted)
    {
        using var patience = new CancellationTokenSource(Eventually.Patience);
        while (true)
        {
            if (
                await JsonNode.ParseAsync(WebSocketStream.CreateReadableMessageStream(socket), cancellationToken: patience.Token)
                    is { } message
                && isWanted(message)
            )
            {
                return message;
            }
        }
    }
}
