using System.Text.Json.Nodes;

namespace Beamformer.EndToEnd.Tests.Storage;

/// <summary>Today's program opens what version 0.1.0 stored. If one of these fails, mend the program and never the sample.</summary>
public sealed class StoredSampleTests : IDisposable
{
    private readonly ScratchFolder _copy = new();
    private readonly RunningProgram _program;

    public StoredSampleTests()
    {
        StoredSamples.CopyTo(_copy, "0.1.0");
        _program = RunningProgram.Serve(["--config", _copy.PathOf("array.json"), "--simulate", "--state-dir", _copy.PathOf("state")]);
    }

    public void Dispose()
    {
        _program.Dispose();
        _copy.Dispose();
    }

    [Fact]
    public async Task The_configuration_elements_preset_and_calibrations_mean_what_they_did()
    {
        using var api = await _program.Api();
        var array = await api.Get("array");
        Assert.Equal(("Stored sample", 12, 0.05), ((string)array["name"]!, (int)array["elementCount"]!, (double)array["radiusM"]!));
        Same("""{ "minHz": 1.7e9, "maxHz": 2.2e9 }""", array["band"]);
        Same("""{ "headingDeg": 30, "pitchDeg": 5, "rollDeg": -2 }""", array["mounting"]);

        // The configuration disables 3. The stored file enables it again, and disables 7.
        Same("[7]", array["disabled"]);

        var preset = Assert.Single((await api.Get("presets"))["presets"]!.AsArray())!;
        Assert.Equal(("Horn θ 60", "2026-12-20T02:43:04Z"), ((string)preset["name"]!, (string)preset["savedAt"]!));
        Same(
            """
            { "frequencyHz": 2e9, "compensation": "exact", "holdLevel": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "path": "receive",
              "nulls": [{ "thetaDeg": 140, "phiDeg": 200 }],
              "beams": [
                { "kind": "pencil", "thetaDeg": 60, "phiDeg": 30, "order": 2, "taper": "chebyshev", "sidelobeDb": -20 },
                { "kind": "phaseMode", "l": 1, "m": -1, "rollDeg": 45, "gainDb": -10 },
                { "kind": "coefficients", "coefficients": [{ "l": 1, "m": 0, "re": 0.1, "im": 0 }] },
                { "kind": "maxGain", "azimuthDeg": 120, "elevationDeg": 10, "gainDb": -20, "phaseDeg": 90 }] }
            """,
            await api.Get("presets/Horn θ 60")
        );

        var calibrations = await api.Get("calibrations");
        Assert.Equal(1, (int)calibrations["active"]!);
        Assert.Equal(
            ["128 readings in 4 runs", "384 readings in 2 runs"],
            calibrations["calibrations"]!.AsArray().Select(summary => (string)summary!["source"]!)
        );
        var first = await api.Get("calibrations/1");
        Assert.Equal("simulated-12-145184031c02", (string)first["array"]!);
        Same(
            """{ "element": 1, "gainDb": [1.2124], "phaseDeg": [18.847], "uncertaintyDb": 0.0004, "uncertaintyDeg": 0.003 }""",
            first["result"]!["elements"]![1]
        );

        await api.Ok("PUT", "beam", """{ "frequencyHz": 2e9, "beams": [{ "kind": "maxGain", "thetaDeg": 60, "phiDeg": 30 }] }""");
        Assert.Equal(
            [(22, 5), (90, 3), (44, 0), (246, 13), (166, 27), (248, 12), (66, 5), (0, 63), (224, 48), (197, 43), (245, 6), (216, 22)],
            await api.Codes()
        );
    }

    [Fact]
    public async Task The_journal_goes_on_from_its_last_entry()
    {
        using var api = await _program.Api();
        await api.Ok("POST", "safe");
        var entries = (await api.Get("journal"))["entries"]!.AsArray();
        Assert.Equal([1, 2, 3, 4], entries.Select(entry => (int)entry!["number"]!));
        Same(
            """
            { "version": 1, "number": 1, "at": "2026-12-20T03:06:51.1313399Z", "source": "command line 127.0.0.1",
              "what": "frame 2, transmit at 2 GHz: pencil to θ 60°, φ 30°" }
            """,
            entries[0]
        );
    }

    // The files hold no codes, so the readings solve only while each method makes the same patterns as it did.
    [Theory]
    [InlineData("coherent", 4, 32)]
    [InlineData("powerOnly", 4, 128)]
    [InlineData("bits", 2, 192)]
    public async Task The_readings_solve_to_the_errors_that_were_simulated(string method, int runCount, int readingsEach)
    {
        using var api = await _program.Api();
        var runs = (await api.Get("readings"))["runs"]!.AsArray().Where(run => (string)run!["settings"]!["method"]! == method).ToArray();
        Assert.Equal(Enumerable.Repeat(readingsEach, runCount), runs.Select(run => (int)run!["done"]!));

        var request = new JsonObject { ["runs"] = new JsonArray([.. runs.Select(run => run!["id"]!.DeepClone())]) };
        var result = (await api.Ok("POST", "calibrations", request.ToJsonString()))["calibration"]!["result"]!;
        Assert.Empty(result["findings"]!.AsArray());
        foreach (var (element, gainDb, phaseDeg) in new[] { (1, 1.212, 18.85), (8, -1.104, 62.04) })
        {
            var found = result["elements"]![element]!;
            Assert.Equal(gainDb, (double)found["gainDb"]![0]!, 0.005);
            Assert.Equal(phaseDeg, (double)found["phaseDeg"]![0]!, 0.02);
            Assert.InRange((double)found["uncertaintyDeg"]!, 0, 0.02);
        }
    }

    private static void Same(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), $"{actual}");
}
