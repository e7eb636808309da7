using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests;

public sealed class BuiltArrayBeamTests : IDisposable
{
    private const string Sphere =
        """ "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.15, "subdivisions": 3""";
    private const string Plain = $$"""{ {{Sphere}} } }""";
    private const string AlongY = $$"""{ {{Sphere}}, "element": { "model": "patch", "polarization": "y" } } }""";
    private const string PhaseShiftersOnly = """
        { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.06, "subdivisions": 1 },
          "links": { "a": { "kind": "simulated", "rfEnablePin": 4 } },
          "banks": [{ "link": "a", "parts": ["generic-phase-8"], "elements": "all" }],
          "simulation": { "gainErrorDb": 1, "phaseErrorDeg": 180, "realism": "typical" } }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_phase_only_beam_is_the_same_through_every_door()
    {
        const string Command = """
            { "frequencyHz": 2e9, "beams": [{ "kind": "phaseOnly", "thetaDeg": 60, "phiDeg": 30, "activeAngleDeg": 70 }] }
            """;
        var rows = (await CliResult.Ok("weights --frequency 2GHz --theta 60 --phi 30 --active-angle 70")).Rows;
        var expected = rows.Select(row => ((int)row[3], (int)row[4])).ToArray();
        Assert.InRange(expected.Count(codes => codes.Item2 == 0), 28, 33);

        await using var service = await Start(Plain);
        using var scpi = new LineClient(service.PortOf("SCPI"));
        await scpi.Do("FREQ 2GHZ;BEAM:DIR 60,30;AANG 70;:OUTP ON");
        Assert.Equal("PONL", await scpi.Ask("BEAM:KIND?"));
        Assert.Equal(expected, await service.Api.Codes("simulator/elements"));
        await scpi.Do("PRES:SAVE \"wide\";:BEAM:KIND PENC");
        await scpi.Do("PRES:REC \"wide\"");
        Assert.Equal(expected, await service.Api.Codes("simulator/elements"));

        await Scan(service, $$"""{ "sweep": { "command": {{Command}}, "phiDeg": { "from": 0, "to": 30, "step": 10 } } }""");
        Assert.Equal(expected, await service.Api.Codes("simulator/elements"));
    }

    [Fact]
    public async Task The_chosen_polarisation_is_reported_and_the_command_stays_open()
    {
        var printed = await CliResult.Ok($"pattern --config {_folder.Write("y.json", AlongY)} --frequency 2GHz --theta 60 --json");
        Assert.Equal("phi", (string?)JsonNode.Parse(printed.Out)!["polarization"]);

        await using var service = await Start(AlongY);
        using var scpi = new LineClient(service.PortOf("SCPI"));
        Assert.Empty((await service.Api.Steer(60, 30))["warnings"]!.AsArray());
        Assert.Equal("phi", (string?)(await service.Api.Get("pattern"))["polarization"]);
        Assert.Null((await service.Api.Get("beam"))["polarization"]);
        Assert.Equal("PHI", await scpi.Ask("POL?"));

        await scpi.Do("POL THET");
        Assert.Contains("Use phi", await scpi.Ask("SYST:WARN?"));
        await scpi.Do("POL AUTO");
        Assert.Equal("PHI", await scpi.Ask("POL?"));
    }

    [Fact]
    public async Task A_scan_keeps_the_polarisation_that_suits_its_course()
    {
        // The command's own aim and the last step are at the pole, where θ would be chosen.
        await using var service = await Start(AlongY);
        await Scan(
            service,
            """{ "sweep": { "command": { "frequencyHz": 2e9, "beams": [{}] }, "thetaDeg": { "from": 90, "to": 0, "step": 30 } } }"""
        );
        var scanned = await service.Api.Codes();
        await service.Api.Ok("PUT", "beam", """{ "frequencyHz": 2e9, "beams": [{}], "polarization": "phi" }""");
        Assert.Equal(await service.Api.Codes(), scanned);
    }

    [Theory]
    [InlineData("coherent")]
    [InlineData("bits")]
    [InlineData("survey")]
    public async Task An_array_without_attenuators_is_calibrated_and_steered(string method)
    {
        await using var service = await Start(PhaseShiftersOnly);
        Task<CliResult> Calibrate(string arguments) => CliResult.Ok($"calibrate {arguments} --url {service.Api.Url}");

        Assert.InRange(await LossDb(service), 1.5, 20);
        if (method == "survey")
        {
            await Calibrate("survey --vna sim:// --positioner sim:// --frequency 2GHz --distance 2 --budget 500 --apply");
        }
        else
        {
            var files = new List<string>();
            foreach (var probe in (await Calibrate("positions")).Out.Trim().Split('\n')[1..])
            {
                files.Add(_folder.PathOf($"probe-{files.Count}.jsonl"));
                await Calibrate($"measure --vna sim:// --probe {probe},2 --frequency 2GHz --method {method} --out {files[^1]}");
            }

            Assert.DoesNotMatch("stuck|dead", (await Calibrate($"solve {string.Join(' ', files)} --apply")).Error);
        }

        Assert.InRange(await LossDb(service), -0.7, 0.7);
        Assert.Contains("cannot mute element 3", (await service.Api.Ok("PUT", "elements/3", """{ "enabled": false }""")).ToJsonString());
        await service.Api.Ok("POST", "safe");
        Assert.All(service.Controller.Simulator!.Drives(2e9), drive => Assert.Equal(0, drive));
    }

    [Fact]
    public async Task Without_attenuators_no_element_is_lit_alone()
    {
        await using var service = await Start(PhaseShiftersOnly);

        Assert.Contains("cannot be lit alone", (await CliResult.Of($"walk --dwell-ms 1 --url {service.Api.Url}")).Error);
        Assert.All(service.Controller.Simulator!.Drives(2e9), drive => Assert.Equal(0, drive));

        var latched = await service.Api.Ok(
            "PUT",
            "elements",
            """{ "elements": [{ "element": 0, "phaseCode": 9, "attenuationCode": 0 }] }"""
        );
        Assert.Contains("not listed radiate too", (string?)Assert.Single(latched["warnings"]!.AsArray()));
    }

    [Fact]
    public async Task A_dome_of_circular_patches_is_calibrated_with_a_near_probe_at_its_pole()
    {
        await using var service = await Start(
            """
            { "version": 1, "band": { "minHz": 2e9, "maxHz": 2e9 }, "simulation": { "gainErrorDb": 1, "phaseErrorDeg": 180 },
              "array": { "radiusM": 0.11, "subdivisions": 2, "maxThetaDeg": 90, "element": { "model": "patch", "polarization": "rhcp" } } }
            """
        );
        string[] probes = ["0,0", "60,0", "60,120", "60,240"];
        var files = Array.ConvertAll(probes, probe => _folder.PathOf($"{probe}.jsonl"));
        foreach (var (probe, file) in probes.Zip(files))
        {
            await CliResult.Ok($"calibrate measure --url {service.Api.Url} --vna sim:// --probe {probe},2 --frequency 2GHz --out {file}");
        }

        var solved = await CliResult.Ok($"calibrate solve --url {service.Api.Url} {string.Join(' ', files)} --apply");

        Assert.DoesNotContain("does not fit", solved.Error);
        Assert.InRange(await LossDb(service), -0.05, 0.05);
    }

    private static Task<TestService> Start(string configuration) =>
        TestService.Start(ArraySetup.Parse(configuration, "a.json"), new ServiceOptions { Sockets = new SocketSettings { ScpiPort = 0 } });

    private static async Task Scan(TestService service, string scan)
    {
        await service.Api.Ok("PUT", "scan", scan);
        await Eventually.True(async () => !(bool)(await service.Api.Get("scan"))["running"]!, "the scan ends");
    }

    /// <summary>How far the emulated array's directivity is under the predicted one.</summary>
    private static async Task<double> LossDb(TestService service)
    {
        await service.Api.Steer(60, 30);
        var predictedDbi = (double)(await service.Api.Get("pattern"))["figures"]!["directivityDbi"]!;
        return predictedDbi - (double)(await service.Api.Get("simulator/figures"))["directivityDbi"]!;
    }
}
