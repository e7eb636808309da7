using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

public class SimulatedPatternTests
{
    private const string Command = """
        { "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60, "phiDeg": 120 }],
          "nulls": [{ "thetaDeg": 120, "phiDeg": 300 }, { "azimuthDeg": 90, "elevationDeg": 0, "widthDeg": 6, "bandwidthHz": 2e7 }] }
        """;

    private static Task<TestService> Rehearsal() => TestService.Start(ArraySetup.Load(Repository.PathOf("hw-config/rehearsal-92.json")));

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(value => (double)value!)];

    private static void AssertSameFigures(JsonNode expected, JsonNode actual, double tolerance) => Assert.All(expected.AsObject(), figure =>
        {
            if (figure.Value is JsonArray beams)
            {
                Assert.All(beams, (beam, index) => AssertSameFigures(beam!, actual[figure.Key]![index]!, tolerance));
            }
            else
            {
                Assert.Equal((double)figure.Value!, (double)actual[figure.Key]!, tolerance);
            }
        });

    [Fact]
    public async Task On_a_perfect_array_the_truth_is_what_the_codes_predict()
    {
        await using var service = await TestService.Start();
        Assert.Equal("ideal", (string?)(await service.Api.Get("simulator"))["realism"]);
        await service.Api.Ok("PUT", "beam", Command);
        var predicted = await service.Api.Get("pattern");
        var truth = await service.Api.Get("simulator/pattern");

        Assert.Equal((long)predicted["sequence"]!, (long)truth["sequence"]!);
        Assert.Equal((int)predicted["grid"]!["thetaSteps"]!, (int)truth["grid"]!["thetaSteps"]!);
        AssertSameFigures(predicted["figures"]!, truth["figures"]!, 1e-3);
        Assert.All(["offsetsDeg", "thetaDbi", "crossDbi"], cut =>
            Assert.Equal(Numbers(predicted["cuts"]![cut]), Numbers(truth["cuts"]![cut]), (a, b) => Math.Abs(a - b) < 0.011)
        );
        Assert.Equal(
            predicted["nulls"]!
                .AsArray()
                .Select(at => ((double)at!["phiDeg"]!, (double)at["widthDeg"]!, Math.Round((double)at["modelDepthDb"]!, 3))),
            truth["figures"]!["nulls"]!
                .AsArray()
                .Select(at => ((double)at!["phiDeg"]!, (double)at["widthDeg"]!, Math.Round((double)at["depthDb"]!, 3)))
        );
    }

    [Fact]
    public async Task On_the_rehearsal_array_every_view_tells_the_same_worse_truth()
    {
        await using var service = await Rehearsal();
        Assert.Equal("typical", (string?)(await service.Api.Get("simulator"))["realism"]);
        await service.Api.Ok("PUT", "beam", Command);
        var predicted = await service.Api.Get("pattern");
        var truth = await service.Api.Get("simulator/pattern");
        var figures = await service.Api.Get("simulator/figures");
        Assert.True(JsonNode.DeepEquals(figures, truth["figures"]));

        var field = service.Controller.Simulator!.Field(2e9);
        var own = field.Figures([Direction.FromAngles(60, 120)]);
        var nullDbi = field.DirectivityDbi(Direction.FromAngles(120, 300));
        AssertSameFigures(JsonSerializer.SerializeToNode(own, JsonFormat.Options)!, figures, 1e-9);
        Assert.Equal(nullDbi - own.DirectivityDbi, (double)figures["nulls"]![0]!["depthDb"]!, 1e-6);
        Assert.InRange(nullDbi - own.DirectivityDbi, (double)predicted["nulls"]![0]!["modelDepthDb"]! + 20, 0);
        Assert.InRange((double)predicted["figures"]!["directivityDbi"]! - own.DirectivityDbi, 1, 4);

        // The grid's step is 2°, and the cuts are centred on the predicted peak.
        var levels = Convert.FromBase64String((string)truth["grid"]!["levels"]!);
        Assert.Equal(nullDbi, own.DirectivityDbi - (0.25 * levels[(60 * 180) + 150]), 0.13);
        var centre = Direction.FromAngles((double)predicted["figures"]!["peakThetaDeg"]!, (double)predicted["figures"]!["peakPhiDeg"]!);
        Assert.Equal(field.DirectivityDbi(centre), Numbers(truth["cuts"]!["thetaDbi"])[180], 0.006);
    }

    [Fact]
    public async Task With_no_beam_there_is_no_pattern()
    {
        await using var service = await Rehearsal();
        var (status, problem) = await service.Api.Send("GET", "simulator/pattern");
        Assert.Equal(HttpStatusCode.Conflict, status);
        Assert.Contains("No beam is latched", (string?)problem["detail"]);
    }
}
