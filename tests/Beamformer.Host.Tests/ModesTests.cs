using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Tests.Learnt;

namespace Beamformer.Host.Tests;

public sealed class ModesTests : IDisposable
{
    private const string SmallArray = """
        { "version": 1, "band": { "minHz": 1.9e9, "maxHz": 2.1e9 }, "array": { "radiusM": 0.1, "subdivisions": 2 } }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_command_gives_the_papers_figures_for_the_papers_array()
    {
        var plot = _folder.PathOf("modes.png");
        var result = await CliResult.Ok($"modes --config {Repository.PathOf("hw-config/paper-812.json")} --json --plot {plot}");
        var mode = JsonNode.Parse(result.Out)!["mode"]!;
        double At(string key, double radius) =>
            (double)mode[key]![mode["radiiWavelengths"]!.AsArray().Select(each => (double)each!).ToList().IndexOf(radius)]!;

        // From SciPy. At βa = 2π, |j_3| is 0.0987 and |j_3 − j·j_3′| is 0.1705.
        Assert.Equal(-60.1, At("errorDb", 1), 0.06);
        Assert.Equal(-45.8, At("errorDb", 2), 0.06);
        Assert.Equal(-30.4, At("errorDb", 4), 0.06);
        Assert.Equal(-20.11, At("isotropicDb", 1), 0.02);
        Assert.Equal(-15.4, At("raisedCosineDb", 1), 0.05);
        Assert.Equal(-15.4, At("strengthDb", 1), 0.05);
        Assert.Equal(0.3336, (double)mode["bandMinWavelengths"]!, 1e-4);
        Assert.Equal(4.0028, (double)mode["bandMaxWavelengths"]!, 1e-4);
        Assert.Empty(mode["notes"]!.AsArray());
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(plot)[1..4]);
    }

    [Fact]
    public async Task A_phase_mode_chooses_the_curves_and_fills_its_own_degree()
    {
        var text = (await CliResult.Ok("modes --mode 2,-1")).Out;
        Assert.StartsWith("Mode (2, -1)", text, StringComparison.Ordinal);
        Assert.Matches(@"\n +2 +0\.0 +0\.0 +0\.0 +-1\n", text);
    }

    [Theory]
    [InlineData("--mode 3,5", "--mode: |m| cannot exceed l")]
    [InlineData("--frequency 9GHz", "outside the array's band")]
    [InlineData("--plot modes.svg", "plots are PNG")]
    public async Task Bad_input_is_named(string arguments, string words)
    {
        var result = await CliResult.Of($"modes {arguments}");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
        Assert.Empty(result.Out);
    }

    [Fact]
    public async Task Imported_patterns_say_what_differs()
    {
        var rows = Enumerable
            .Range(0, 7)
            .SelectMany(ring =>
                Enumerable
                    .Range(0, 12)
                    .Select(column => (Gain: 500 * (1 + double.CosPi(ring / 6.0)), Turn: double.SinCosPi(column / 6.0), Column: column))
                    .Select(at =>
                        FormattableString.Invariant($"{30 * ring},{30 * at.Column},{at.Gain * at.Turn.SinPi},0,{at.Gain * at.Turn.CosPi},0")
                    )
            );
        _folder.Write("element.csv", $"thetaDeg,phiDeg,eThetaRe,eThetaIm,ePhiRe,ePhiIm\n{string.Join('\n', rows)}\n");
        var config = _folder.Write(
            "array.json",
            SmallArray.Replace("\"subdivisions\": 2", """ "subdivisions": 2, "element": { "model": "file", "file": "element.csv" } """)
        );
        var report = JsonNode.Parse((await CliResult.Ok($"modes --config {config} --theta 90 --polarization phi --json")).Out)!;

        // The pattern's peak is 1000, and a raised cosine's 2.
        var strengthsDb = report["mode"]!["strengthDb"]!.AsArray().OfType<JsonNode>().ToArray();
        Assert.InRange(strengthsDb.Length, 2, 8);
        Assert.All(strengthsDb, strengthDb => Assert.InRange((double)strengthDb, -30, -17));
        Assert.Contains("most of it, phi", (string)report["mode"]!["notes"]![0]!, StringComparison.Ordinal);
        Assert.InRange((double)report["spectrum"]!["radiated"]!["crossPolarDb"]!, -30, -5);
    }

    [Fact]
    public async Task The_routes_follow_the_beam_the_disabled_elements_and_the_calibration()
    {
        await using var service = await TestService.Start(ArraySetup.Parse(SmallArray, "test"));
        async Task<double> LeastErrorDb() =>
            (await service.Api.Get("modes?l=1"))["errorDb"]!.AsArray().OfType<JsonNode>().Min(errorDb => (double)errorDb);

        Assert.Equal(HttpStatusCode.Conflict, (await service.Api.Send("GET", "modes/spectrum")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await service.Api.Send("GET", "modes?l=1&m=2")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await service.Api.Send("GET", "modes?l=-1")).Status);
        Assert.InRange(await LeastErrorDb(), -300, -60);

        await service.Api.Steer(60, 30);
        var printed = await CliResult.Ok(
            $"modes --config {_folder.Write("a.json", SmallArray)} --frequency 2GHz --theta 60 --phi 30 --json"
        );
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(printed.Out)!["spectrum"], await service.Api.Get("modes/spectrum")));

        await service.Api.Ok("PUT", "elements/0", """{ "enabled": false }""");
        Assert.InRange(await LeastErrorDb(), -25, -10);

        await MadeUpSurvey.Apply(service, seed: 1, SignalPath.Transmit, 2e9);
        Assert.Contains("only in the band", (string)(await service.Api.Get("modes"))["notes"]![0]!, StringComparison.Ordinal);

        // Every channel's phase is random, so a spectrum that left the calibration out would be noise.
        Assert.InRange((double)(await service.Api.Get("modes/spectrum"))["radiated"]!["errorDb"]!, -30, -10);
    }
}
