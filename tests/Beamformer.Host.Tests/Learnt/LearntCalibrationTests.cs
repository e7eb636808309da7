using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests.Learnt;

public sealed class LearntCalibrationTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_path_keeps_its_own_calibration_through_scans_and_a_restart()
    {
        CalibrationFile transmit,
            receive;
        await using (var service = await Start())
        {
            transmit = await MadeUpSurvey.Apply(service, 1, SignalPath.Transmit, 2e9);
            Assert.Contains("made on the transmit path", (await SeeSteeredBy(service, transmit, "receive")).ToJsonString());
            receive = await MadeUpSurvey.Apply(service, 2, SignalPath.Receive, 2e9);
            Assert.Equal(CodesOf(receive, Beam("receive")), await service.Api.Codes());
        }

        await using var again = await Start();
        var status = await again.Api.Get("status");
        Assert.Equal((2, 1, 2), (IdOf("calibration"), IdOf("transmitCalibration"), IdOf("receiveCalibration")));
        Assert.Equal(
            ["No weight goes to element 3: the receive", "No weight goes to element 3: the transmit"],
            status["warnings"]!.AsArray().Select(warning => ((string)warning!).Split(" calibration")[0]).Order()
        );
        Assert.Equal(['*', '*'], (await Calibrate(again, "list")).Out.TrimEnd().Split('\n').Select(line => line[0]));
        foreach (var (file, path) in new[] { (transmit, "transmit"), (receive, "receive") })
        {
            Assert.DoesNotContain("calibration", (await SeeSteeredBy(again, file, path)).ToJsonString());
            await again.Api.Ok("POST", "safe");
            await again.Api.Ok("PUT", "scan", $$"""{ "steps": [{{Beam(path)}}] }""");
            await again.Api.UntilState("active");
            Assert.Equal(CodesOf(file, Beam(path)), await again.Api.Codes("simulator/elements"));
        }

        await again.Api.Ok("PUT", "elements/7", """{ "enabled": false }""");
        Assert.Equal(CodesOf(receive, Beam("receive"), 7), await again.Api.Codes());
        await again.Api.Ok("PUT", "elements/7", """{ "enabled": true }""");

        var refused = await again.Api.Send("PUT", "calibrations/active", """{ "id": 1, "path": "receive" }""");
        Assert.Equal(HttpStatusCode.BadRequest, refused.Status);
        Assert.Equal("Calibration 2 is active.", (await Calibrate(again, "use none --path transmit")).Out.Trim());
        await SeeSteeredBy(again, receive, "transmit");
        Assert.Contains("1 is active for transmit, and 2 for receive", (await Calibrate(again, "use 1")).Out);
        Assert.Contains("uncalibrated", (await Calibrate(again, "use none")).Out);

        int IdOf(string key) => (int)status[key]!["id"]!;
    }

    [Fact]
    public async Task Bare_weights_and_expected_figures_follow_the_path_over_SCPI()
    {
        await using var service = await Start();
        await MadeUpSurvey.Apply(service, 1, SignalPath.Transmit, 2e9);
        var receive = await MadeUpSurvey.Apply(service, 2, SignalPath.Receive, 2e9);
        await service.Api.Ok("PUT", "beam", Beam("receive"));
        var pattern = await service.Api.Get("pattern");
        var depths = pattern["nulls"]![0]!;
        using var scpi = new LineClient(service.PortOf("SCPI"));
        var replies = Numbers(await scpi.Ask("PATT:NULL1:EXP?;MOD?;:PATT:SID:EXP?"));
        JsonNode?[] wanted =
        [
            depths["depthDb"],
            depths["depthP90Db"],
            depths["modelDepthDb"],
            pattern["expectedSidelobeDb"],
            pattern["expectedSidelobeP90Db"],
        ];
        Assert.Equal(wanted.Select(value => (double)value!), replies, (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.InRange(replies[0], replies[2], replies[1] - 1);
        Assert.Equal($"\"{pattern["errorBasis"]}\"", await scpi.Ask("PATT:BAS?"));

        await scpi.Do($"WEIG {string.Join(',', Enumerable.Repeat("1,0", 42))}");
        var codes = service.Controller.Snapshot.Hardware.Codes;
        var drives = receive.ApplyTo(Configured().Solver).DrivesOf(codes, 2e9);
        Assert.All(drives.Where((_, element) => element != 3), drive => Assert.InRange((drive / drives[0] - 1).Magnitude, 0, 0.1));
        Assert.Equal(127, codes[3].AttenuationCode);
        Assert.Equal(
            drives.SelectMany(drive => new[] { drive.Real, drive.Imaginary }),
            Numbers(await scpi.Ask("FORM ASC;:WEIG:LATC?")),
            (a, b) => Math.Abs(a - b) < 1e-4
        );

        static double[] Numbers(string reply) => [.. reply.Split(',', ';').Select(text => double.Parse(text, null))];
    }

    [Fact]
    public async Task A_saved_calibration_gives_the_services_beam_without_it()
    {
        const string Flags = "--frequency 2GHz --kind maxGain --theta 60 --phi 30 --null 120,100";
        await using var service = await Start();
        await MadeUpSurvey.Apply(service, 1, SignalPath.Transmit, 2e9);
        var steered = await CliResult.Ok($"steer {Flags} --url {service.Api.Url}");
        Assert.Contains("nine in ten reach", steered.Out);
        Assert.Contains("48 directions", steered.Out);
        var shown = await Calibrate(service, "show 1");
        Assert.Contains("known to 0.5 %", shown.Error);
        Assert.Contains("swapped", shown.Error);

        var file = _folder.Write("survey.json", (await Calibrate(service, "show 1 --json")).Out);
        var options = $"--config {Config()} --calibration {file} {Flags}";
        var codes = await service.Api.Codes();
        Assert.Equal(codes, (await CliResult.Ok($"weights {options}")).Rows.Select(row => ((int)row[3], (int)row[4])));
        var inLibrary = ArrayConfiguration.Load(Config()).LoadCalibration(file).Solve(BeamCommand.FromJson(Beam("transmit")));
        Assert.Equal(codes, inLibrary.Codes.Select(pair => (pair.PhaseCode, pair.AttenuationCode)));
        var (offline, live) = (JsonNode.Parse((await CliResult.Ok($"pattern {options} --json")).Out)!, await service.Api.Get("pattern"));
        Assert.All(["nulls", "expectedSidelobeDb", "errorBasis"], (string key) =>
            Assert.True(JsonNode.DeepEquals(live[key], offline[key]), key)
        );

        Assert.Contains("does not have 92", (await CliResult.Of($"weights --calibration {file} {Flags}")).Error);
        var newer = _folder.Write("newer.json", File.ReadAllText(file).Replace("\"version\": 2", "\"version\": 3"));
        Assert.Contains("reads versions 1 to 2, not 3", (await CliResult.Of($"weights --calibration {newer} {Flags}")).Error);
    }

    [Theory]
    [InlineData(""", "element": { "model": "isotropic" }""", "", "element patterns or positions are not what")]
    [InlineData(""", "couplingFile": "s.s42p" """, "", "coupling is not what")]
    [InlineData("", """, "stateTables": { "generic-attenuator-7": "loss.csv" }""", "state tables are not what")]
    public async Task A_change_under_a_calibration_is_warned_of_and_its_accuracy_is_not_claimed(string array, string rest, string warning)
    {
        _folder.Write(
            "loss.csv",
            "state,gainDb,phaseDeg\n" + string.Concat(Enumerable.Range(0, 128).Select(state => $"{state},{-state},0\n"))
        );
        _folder.Write(
            "s.s42p",
            "# GHz S RI R 50\n2 " + string.Concat(Enumerable.Repeat(string.Join(' ', Enumerable.Repeat("0.01 0", 42)) + "\n", 42))
        );
        await using (var service = await Start())
        {
            await MadeUpSurvey.Apply(service, 1, SignalPath.Transmit, 2e9);
        }

        await using var again = await Start(array, rest);
        var warnings = (await again.Api.Get("status"))["warnings"]!.AsArray().Select(text => (string)text!);
        Assert.Contains(warning, Assert.Single(warnings, text => text.Contains("learnt on top of")));
        await again.Api.Ok("PUT", "beam", Beam("transmit"));
        Assert.Contains("has changed", (string)(await again.Api.Get("pattern"))["errorBasis"]!);
    }

    [Fact]
    public async Task A_large_calibration_is_listed_and_loaded_and_its_damage_spares_the_other_path()
    {
        double[] frequenciesHz = [.. Enumerable.Range(0, 21).Select(index => 1.8e9 + (index * 2e7))];
        await using (var service = await Start())
        {
            await MadeUpSurvey.Apply(service, 1, SignalPath.Receive, frequenciesHz);
            await MadeUpSurvey.Apply(service, 2, SignalPath.Transmit, frequenciesHz);
            var listed = (await service.Api.Get("calibrations"))["calibrations"]![1];
            Assert.True(JsonNode.DeepEquals((await service.Api.Get("status"))["calibration"], listed));

            var path = Directory.GetFiles(_folder.Root, "0002.json", SearchOption.AllDirectories).Single();
            File.WriteAllText(path, File.ReadAllText(path)[..400_000]);
            Assert.Contains("not valid JSON", (await service.Api.Get("calibrations"))["damaged"]!.ToJsonString());
        }

        await using var again = await Start();
        var status = await again.Api.Get("status");
        Assert.Contains("One path is NOT calibrated", status["warnings"]!.ToJsonString());
        Assert.Equal(21, status["receiveCalibration"]!["frequenciesHz"]!.AsArray().Count);
    }

    [Fact]
    public async Task Adopting_brings_both_paths()
    {
        await using (var service = await Start())
        {
            await MadeUpSurvey.Apply(service, 1, SignalPath.Receive, 2e9);
            await MadeUpSurvey.Apply(service, 2, SignalPath.Transmit, 2e9);
        }

        await using var renamed = await Start(id: "south");
        await CliResult.Ok($"state adopt --url {renamed.Api.Url}");
        var list = await renamed.Api.Get("calibrations");
        Assert.Equal((2, 2, 1), ((int)list["active"]!, (int)list["activeTransmit"]!, (int)list["activeReceive"]!));
    }

    [Fact]
    public async Task A_recording_is_located_through_the_learnt_antennas_without_the_gains()
    {
        await using var service = await Start();
        var file = await MadeUpSurvey.Apply(service, 1, SignalPath.Receive, 2e9);
        var response = file.ApplyTo(Configured().Solver).Array.Response(Direction.FromAngles(40, 70), 2e9);
        var samples = Enumerable.Range(0, 8).SelectMany(frame => response.Select(value => value * Complex.FromPolarCoordinates(1, frame)));
        File.WriteAllBytes(_folder.PathOf("a.sigmf-data"), SimulatedRecording.Bytes(samples));
        var locate = $"locate {_folder.Write("a.sigmf-meta", new SimulatedRecording([]).Meta(42))} --config {Config()} --sources 1 --json";
        var saved = _folder.Write("survey.json", (await Calibrate(service, "show 1 --json")).Out);

        Assert.InRange(await MissDeg($"{locate} --calibration {saved}"), 0, 0.02);
        Assert.InRange(await MissDeg(locate), 0.1, 180);

        static async Task<double> MissDeg(string command)
        {
            var source = JsonNode.Parse((await CliResult.Ok(command)).Out)!["sources"]![0]!;
            return Direction.FromAngles((double)source["thetaDeg"]!, (double)source["phiDeg"]!).AngleToDeg(Direction.FromAngles(40, 70));
        }
    }

    private static string Beam(string path) =>
        $$"""
            { "frequencyHz": 2e9, "path": "{{path}}", "beams": [{ "kind": "maxGain", "thetaDeg": 60, "phiDeg": 30 }],
              "nulls": [{ "thetaDeg": 120, "phiDeg": 100 }] }
            """;

    private static Task<CliResult> Calibrate(TestService service, string arguments) =>
        CliResult.Ok($"calibrate {arguments} --url {service.Api.Url}");

    /// <summary>Gives the warnings.</summary>
    private async Task<JsonNode> SeeSteeredBy(TestService service, CalibrationFile file, string path)
    {
        var latched = await service.Api.Ok("PUT", "beam", Beam(path));
        Assert.Equal(CodesOf(file, Beam(path)), await service.Api.Codes());
        return latched["warnings"]!;
    }

    private (int, int)[] CodesOf(CalibrationFile file, string beam, params int[] disabled)
    {
        var configured = Configured();
        var solver = file.Result.ApplyTo(new BeamSolver(configured.Array.WithDisabled(disabled), configured.Wiring.Channels));
        return [.. solver.Solve(BeamCommand.FromJson(beam)).Codes.Select(pair => (pair.PhaseCode, pair.AttenuationCode))];
    }

    private ArrayConfiguration Configured() => ArrayConfiguration.Load(Config());

    private string Config(string array = "", string rest = "", string id = "north") =>
        _folder.Write(
            "array.json",
            $$"""
            { "version": 1, "id": "{{id}}", "band": { "minHz": 1.7e9, "maxHz": 2.2e9 },
              "array": { "radiusM": 0.1, "subdivisions": 2 {{array}} } {{rest}} }
            """
        );

    private Task<TestService> Start(string array = "", string rest = "", string id = "north") =>
        TestService.Start(
            ArraySetup.Load(Config(array, rest, id)),
            new ServiceOptions
            {
                StateDirectory = _folder.PathOf("state"),
                Sockets = new SocketSettings { ScpiPort = 0 },
            }
        );
}
