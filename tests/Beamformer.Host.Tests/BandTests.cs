using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

public class BandTests
{
    [Fact]
    public async Task A_modes_phase_is_unwrapped_and_its_delay_is_that_of_the_spheres_near_side()
    {
        await using var service = await Start(minHz: 3e9, maxHz: 11e9, radiusM: 0.15, subdivisions: 15);
        await service.Api.Ok("PUT", "beam", """{ "frequencyHz": 6e9, "beams": [{ "kind": "phaseMode", "l": 1, "phaseDeg": 180 }] }""");
        var band = await service.Api.Get("band");

        // By the paper's equation 19 the phase is βa − π/2, which is an advance of a/c.
        const double AdvanceNs = 0.15 / 0.299792458;
        foreach (var curve in new[] { Curve(band, "none", retuned: true), Curve(band, "exact", retuned: false) })
        {
            var phasesDeg = Numbers(curve["phaseDeg"]);
            Assert.Equal(360 * 8 * AdvanceNs, phasesDeg[^1] - phasesDeg[0], 15.0);
            Assert.All(phasesDeg.Zip(phasesDeg.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 90));
            Assert.Equal(-AdvanceNs, Numbers(curve["groupDelayNs"]).Average(), 0.01);
        }

        var exact = Curve(band, "exact", retuned: true);
        Assert.InRange(Numbers(exact["phaseDeg"]).Max() - Numbers(exact["phaseDeg"]).Min(), 0, 8);
        Assert.All(Numbers(exact["groupDelayNs"]), delayNs => Assert.Equal(0, delayNs, 0.05));

        // The directivity of cos θ is 3. An array this large has it at the main frequencies only.
        var directivitiesDbi = exact["directivityDbi"]!.AsArray();
        Assert.Equal(band["isMain"]!.AsArray().Select(isMain => (bool)isMain!), directivitiesDbi.Select(value => value is not null));
        Assert.All(directivitiesDbi.OfType<JsonNode>(), value => Assert.Equal(10 * Math.Log10(3), (double)value, 0.3));
    }

    [Fact]
    public async Task The_latched_curves_meet_the_beams_figures_and_a_note_gives_the_cost_of_one_level()
    {
        await using var service = await Start(minHz: 1e9, maxHz: 6e9, radiusM: 0.1, subdivisions: 5);
        await service.Api.Ok("PUT", "beam", """{ "frequencyHz": 4.1e9, "beams": [{ "thetaDeg": 60 }], "nulls": [{ "thetaDeg": 90 }] }""");
        var figures = (await service.Api.Get("pattern"))["figures"]!;
        var band = await service.Api.Get("band");
        var present = Array.IndexOf(Numbers(band["frequenciesHz"]), 4.1e9);
        Assert.Equal([true, false], band["latched"]!.AsArray().Select(curve => (bool)curve!["retuned"]!));
        foreach (var curve in band["latched"]!.AsArray())
        {
            foreach (var key in (string[])["levelDb", "directivityDbi", "beamwidthDeg"])
            {
                Assert.Equal((double)figures[key]!, (double)curve![key]![present]!, 0.001);
            }
        }

        // Retuning is what steering at that frequency does.
        await service.Api.Ok("PUT", "beam", """{ "frequencyHz": 6e9, "beams": [{ "thetaDeg": 60 }], "nulls": [{ "thetaDeg": 90 }] }""");
        var topDb = (double)(await service.Api.Get("pattern"))["figures"]!["levelDb"]!;
        var retunedDb = band["latched"]![0]!["levelDb"]!.AsArray();
        Assert.Equal(topDb, (double)retunedDb[^1]!, 0.1);

        // At 1 GHz the null lies in the main lobe, and steering refuses it.
        Assert.Null(retunedDb[0]);
        Assert.Contains("one drive scale from 1 GHz to 6 GHz", (string)band["notes"]![0]!, StringComparison.Ordinal);
        Assert.Contains("try order 2", (string)band["notes"]![1]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_band_of_one_frequency_has_one_point_and_no_delay()
    {
        await using var service = await Start(minHz: 2e9, maxHz: 2e9, radiusM: 0.1, subdivisions: 2);
        await service.Api.Steer(60, 30);
        var band = await service.Api.Get("band");
        Assert.Equal([2e9], Numbers(band["frequenciesHz"]));
        Assert.Null(Assert.Single(Curve(band, "exact", retuned: true)["groupDelayNs"]!.AsArray()));
        Assert.Empty(band["notes"]!.AsArray());
    }

    private static Task<TestService> Start(double minHz, double maxHz, double radiusM, int subdivisions)
    {
        var file = new JsonObject
        {
            ["version"] = 1,
            ["band"] = new JsonObject { ["minHz"] = minHz, ["maxHz"] = maxHz },
            ["array"] = new JsonObject { ["radiusM"] = radiusM, ["subdivisions"] = subdivisions },
        };
        return TestService.Start(ArraySetup.Parse(file.ToJsonString(), "test"));
    }

    private static JsonNode Curve(JsonNode band, string name, bool retuned) =>
        band["curves"]!.AsArray().Single(curve => (string)curve!["compensation"]! == name && (bool)curve["retuned"]! == retuned)!;

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(value => (double)value!)];
}
