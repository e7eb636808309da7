using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

/// <summary>Real answers, held against the OpenAPI document.</summary>
public sealed class OpenApiAnswerTests : IDisposable
{
    private const int Elements = 12;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_route_answers_as_it_is_described()
    {
        // An array of another radius leaves a state behind, for the routes that settle one.
        await using (var earlier = await Start(radiusM: "0.051"))
        {
            await earlier.Api.Ok("POST", "calibrations", Tables.Import(Elements));
        }

        await using var service = await Start(radiusM: "0.05");
        var api = await DescribedApi.Of(service.Api);
        await SettleState(api);
        await Steer(api);
        await Scan(api);
        await KeepPresets(api);
        await Calibrate(api);
        await Measure(api, service);
        await Survey(api);
        await Locate(api, service);
        await Listen(api, service);
        await api.Expect(200, "POST", "instruments/try", """{ "instrument": "sim://", "positioner": "sim://" }""");
        await api.Expect(200, "POST", "design", "{'band':{'minHz':2e9,'maxHz':2.2e9},'directivityDbi':9}");
        await api.Expect(200, "POST", "assess", "{'settings':{'minElevationDeg':0,'stepDeg':45,'trials':10}}");
        await Read(api, "design/progress");
        await Read(api, "array", "journal?count=5", "instruments", "simulator/instruments", "/healthz", "/metrics");
        Assert.True(!api.Untried.Any(), $"Call these here too: {string.Join(", ", api.Untried)}.");
    }

    [Fact]
    public async Task Refusals_are_as_they_are_described()
    {
        await using var service = await Start(radiusM: "0.05");
        var api = await DescribedApi.Of(service.Api);
        Assert.Equal("count", (string?)(await api.Expect(400, "GET", "journal?count=x"))!["place"]);
        await api.Expect(400, "GET", "calibrations/positions?count=0");
        await api.Expect(400, "GET", "readings/a?from=x");
        await api.Expect(400, "GET", "events");
        await api.Expect(400, "POST", "locate?method=guess");
        await api.Expect(400, "PUT", $"presets/{new string('a', 500)}", "CMD");
        await api.Expect(404, "GET", "beam");
        await api.Expect(404, "GET", "scan/log");
        await api.Expect(404, "GET", "calibrations/9");
        await api.Expect(404, "DELETE", "presets/none");
        await api.Expect(404, "PUT", "elements/99", "{'enabled':true}");
        await api.Expect(404, "POST", "calibrations", "{'runs':['none']}");
        await api.Expect(404, "PUT", "measurement", "{'instrument':'sim://','resume':{'id':'none'}}");
        await api.Expect(404, "POST", "state/adopt");
        await api.Expect(404, "POST", "surveys/none/solve", "{}");
        await api.Expect(409, "POST", "surveys/continue", "{'stop':'none'}");
        await api.Expect(409, "GET", "pattern");
        await api.Expect(409, "PUT", "beam?ifActive=true", "CMD");
        await api.Expect(413, "PUT", "beam", new string(' ', Dsp.Limits.MaxJsonBytes + 1));

        service.Controller.Simulator!.Disconnect("sim");
        await api.Expect(503, "PUT", "beam", "CMD");
        await api.Expect(503, "GET", "/healthz");
        await api.Expect(200, "GET", "status");
    }

    private static async Task Read(DescribedApi api, params string[] routes)
    {
        foreach (var route in routes)
        {
            await api.Expect(200, "GET", route);
        }
    }

    private static async Task SettleState(DescribedApi api)
    {
        var folder = (string)(await api.Expect(200, "GET", "state"))!["notices"]![0]!["folder"]!;
        await Read(api, "status");
        await api.Expect(200, "POST", "state/dismiss");
        await api.Expect(200, "POST", $"state/adopt?folder={Uri.EscapeDataString(folder)}");
    }

    private static async Task Steer(DescribedApi api)
    {
        await api.Expect(200, "PUT", "elements", "{'elements':[{'element':0,'phaseCode':1,'attenuationCode':2}]}");
        await api.Expect(200, "POST", "safe");
        await api.Expect(200, "PUT", "beam", "{'frequencyHz':2e9,'beams':[{'thetaDeg':60,'taper':'hann'}],'nulls':[{'thetaDeg':150}]}");
        await api.Expect(200, "PUT", "elements/3", "{'enabled':true}");
        await Read(api, "status", "beam", "elements", "pattern", "band", "weights", "simulator/elements", "simulator/figures");
        await Read(api, "simulator", "simulator/pattern", "modes", "modes/spectrum");
        await Read(api, "pattern/phase?emulated=true", "pattern/at?thetaDeg=60&phiDeg=0", "pattern/csv?table=cuts&source=ideal");
    }

    private static async Task Scan(DescribedApi api)
    {
        await Read(api, "scan");
        await api.Expect(200, "PUT", "scan/table", $"{{'command':CMD,'table':'{Convert.ToBase64String("theta,phi\n60,30"u8)}'}}");
        await api.Expect(200, "PUT", "scan", "{'sweep':{'command':CMD,'phiDeg':{'from':0,'to':9,'step':1}},'trigger':true}");
        await api.Expect(204, "POST", "simulator/trigger");
        await Read(api, "scan/log?from=0");
        await api.Expect(200, "DELETE", "scan");
    }

    private static async Task KeepPresets(DescribedApi api)
    {
        await api.Expect(200, "PUT", "presets/horn", "CMD");
        await Read(api, "presets", "presets/horn");
        await api.Expect(204, "DELETE", "presets/horn");
        await api.Expect(200, "PUT", "nulls/mast", "{'thetaDeg':170,'phiDeg':200}");
        await Read(api, "nulls");
        await api.Expect(200, "DELETE", "nulls/mast");
    }

    private static async Task Calibrate(DescribedApi api)
    {
        await api.Expect(200, "POST", "calibrations", Tables.Import(Elements));
        await Read(api, "calibrations", "calibrations/1", "calibrations/positions?count=2");
        await api.Expect(200, "PUT", "calibrations/active", "{'id':0}");
    }

    private static async Task Measure(DescribedApi api, TestService service)
    {
        async Task<JsonNode> Finished(string job)
        {
            await api.Expect(200, "PUT", "measurement", $"{{'instrument':'sim://',{job}}}");
            await Eventually.True(async () => !(bool)(await service.Api.Get("measurement"))["running"]!, "the measurement ends");
            var report = (await api.Expect(200, "GET", "measurement"))!;
            Assert.Equal("finished", (string?)report["outcome"]);
            return report;
        }

        await Finished("'pattern':{'command':CMD,'stepDeg':30}");
        await Finished("'locate':{'frequencyHz':2e9,'simulatedSource':{'thetaDeg':60,'phiDeg':30}}");
        var run = (string?)(await Finished("'calibration':{'probe':{'thetaDeg':50,'phiDeg':0},'frequenciesHz':[2e9]}"))["run"];
        await api.Expect(200, "DELETE", "measurement");
        await Read(api, "readings", $"readings/{run}");
        await api.Expect(204, "DELETE", $"readings/{run}");
    }

    private static async Task Survey(DescribedApi api)
    {
        const string Job = "{'instrument':'sim://','survey':{'frequenciesHz':[2e9],'distanceM':2,'budget':170,'byHand':true}}";
        await api.Expect(200, "POST", "surveys/plan", Job);
        var id = (string?)(await api.Expect(200, "PUT", "measurement", Job))!["survey"]!["id"];
        await Eventually.True(
            async () =>
            {
                var report = (await api.Expect(200, "GET", "measurement"))!;
                if (report["survey"]!["waiting"] is { } stop)
                {
                    await api.Expect(200, "POST", "surveys/continue", $"{{'stop':'{stop["id"]}'}}");
                }

                return !(bool)report["running"]!;
            },
            "the survey ends"
        );
        await api.Expect(200, "POST", $"surveys/{id}/solve", "{'apply':false}");
        await Read(api, "surveys", $"surveys/{id}");
        await api.Expect(204, "DELETE", $"surveys/{id}");
    }

    private static async Task Locate(DescribedApi api, TestService service)
    {
        var positionsM = service.Controller.Snapshot.Setup.Array.PositionsM.Select(position => (position.X, position.Y, position.Z));
        var scene = new SimulatedRecording([.. positionsM], new Wave(60, 30, 0));
        using var form = new MultipartFormDataContent
        {
            { new StringContent(scene.Meta()), "files", "a.sigmf-meta" },
            { new ByteArrayContent(scene.Data()), "files", "a.sigmf-data" },
        };
        await api.Expect(200, "POST", "locate?sources=1&method=music", form);
    }

    private static async Task Listen(DescribedApi api, TestService service)
    {
        await api.Expect(200, "PUT", "beam", "CMD");
        using var socket = await ViewTests.Connect(service);
        foreach (var key in new[] { "pattern", "status" })
        {
            var message = await ViewTests.Next(socket, candidate => candidate[key] is not null);
            api.AssertDescribed(101, "GET", "events", "application/json", message.ToJsonString());
        }
    }

    private Task<TestService> Start(string radiusM)
    {
        var config = $$"""
            { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": {{radiusM}}, "subdivisions": 1 },
              "links": { "sim": { "kind": "simulated", "triggerPin": 3 } },
              "banks": [{ "link": "sim", "parts": ["generic-phase-8", "generic-attenuator-7"], "elements": "all" }] }
            """;
        var options = new ServiceOptions { StateDirectory = _folder.PathOf("state") };
        return TestService.Start(ArraySetup.Load(_folder.Write("array.json", config)), options);
    }
}
