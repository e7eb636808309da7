using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

public sealed class CalibrationTests : IDisposable
{
    private const string Beam = """{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60, "phiDeg": 30, "order": 5 }] }""";
    private const string LongRun = """
        { "instrument": "sim://", "calibration": { "probe": { "thetaDeg": 5, "phiDeg": 0 }, "frequenciesHz": [1.8e9, 1.9e9, 2e9, 2.1e9, 2.2e9], "method": "bits" } }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sim://")]
    [InlineData("sim://power")]
    public async Task A_scrambled_array_is_calibrated_and_that_is_kept_and_can_be_rolled_back(string instrument)
    {
        await using (var service = await Start(""" "gainErrorDb": 1, "phaseErrorDeg": 180, "noiseDb": -20, "deadElements": [3] """))
        {
            Assert.InRange(await SimulatedDbi(service), 0, 10);
            var files = new List<string>();
            foreach (var probe in (await Calibrate(service, "positions")).Out.Trim().Split('\n')[1..])
            {
                files.Add(_folder.PathOf($"probe-{files.Count}.jsonl"));
                await Calibrate(service, $"measure --vna {instrument} --probe {probe},1.5 --frequency 2GHz --out {files[^1]}");
                Assert.Equal("safe", await service.Api.State());
            }

            Assert.Contains("Element 3: dead", (await Calibrate(service, $"solve {string.Join(' ', files)}")).Error);
            Assert.InRange(await SimulatedDbi(service), 0, 10);
            await Calibrate(service, $"solve {string.Join(' ', files)} --apply --disable-dead");
            Assert.InRange((double)(await service.Api.Get("simulator/figures"))["directivityDbi"]!, 15.3, 15.76);
        }

        await using var again = await Start(""" "gainErrorDb": 1, "phaseErrorDeg": 180, "deadElements": [3] """);
        Assert.InRange(await SimulatedDbi(again), 15.3, 15.76);
        Assert.Contains("covers only 2 GHz", (await again.Api.Steer(1, 1, 1.8e9))["warnings"]!.ToJsonString());
        await Calibrate(again, "use none");
        Assert.InRange(await SimulatedDbi(again), 0, 10);

        await Calibrate(again, $"import {_folder.Write("table.csv", (await Calibrate(again, "show 1")).Out)} --apply");
        Assert.InRange(await SimulatedDbi(again), 15.3, 15.76);
        Assert.Equal([' ', '*'], (await Calibrate(again, "list")).Out.TrimEnd().Split('\n').Select(line => line[0]));
    }

    [Fact]
    public async Task A_run_has_the_array_to_itself_until_safe_ends_it()
    {
        await using var service = await Start("");
        await service.Api.Ok("PUT", "measurement", LongRun);
        foreach (
            var (route, body) in new[]
            {
                ("beam", Beam),
                ("elements/1", """{ "enabled": false }"""),
                ("scan", $$"""{ "steps": [{{Beam}}] }"""),
                ("measurement", LongRun),
            }
        )
        {
            Assert.Equal(HttpStatusCode.Conflict, (await service.Api.Send("PUT", route, body)).Status);
        }

        await service.Api.Ok("POST", "safe");
        var sequence = (int)(await service.Api.Ok("PUT", "beam", Beam))["sequence"]!;
        Assert.Equal("cancelled", (string)(await Ended(service))["outcome"]!);
        Assert.Equal((sequence, "active"), ((int)(await service.Api.Get("status"))["sequence"]!, await service.Api.State()));
    }

    [Theory]
    [InlineData("hang")]
    [InlineData("junk")]
    [InlineData("disconnect")]
    public async Task An_instrument_that_fails_loses_no_readings_and_the_run_resumes(string failure)
    {
        await using var service = await Start("");
        var analyser = new Uri((string)(await service.Api.Get("simulator/instruments"))["analyser"]!);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var relay = RelayAsync(listener, analyser.Port, failure, goodReadings: 50);
        var file = _folder.PathOf("run.jsonl");
        var measure = $"measure --probe 0,0 --frequency 2GHz --out {file} --vna";

        var failed = await CliResult.Of($"calibrate {measure} pna://{listener.LocalEndpoint}?timeoutMs=2000 --url {service.Api.Url}");
        await relay;
        Assert.Equal(1, failed.ExitCode);
        Assert.Contains("stopped after 50 of 144 readings", failed.Error);
        Assert.Equal("safe", await service.Api.State());
        Assert.Contains(
            $"{file}: it has 50 of its 144 readings",
            (await CliResult.Of($"calibrate solve {file} --url {service.Api.Url}")).Error
        );

        var kept = File.ReadAllLines(file);
        File.AppendAllText(file, "[50,0.0");
        await Calibrate(service, $"{measure} {analyser}");
        Assert.Equal(kept[1..], File.ReadAllLines(file)[1..51]);
        Assert.Equal(145, File.ReadAllLines(file).Length);
        Assert.Equal(2, (await CliResult.Of($"calibrate {measure.Replace("0,0", "9,0")} {analyser} --url {service.Api.Url}")).ExitCode);

        await using var other = await TestService.Start(
            ArraySetup.Load(Repository.PathOf("hw-config/serial-92.json")),
            new ServiceOptions { Simulate = true }
        );
        Assert.Contains("of another array", (await CliResult.Of($"calibrate solve {file} --url {other.Api.Url}")).Error);
    }

    [Fact]
    public async Task A_link_fault_ends_a_run_and_a_damaged_calibration_is_reported_at_start()
    {
        await using (var service = await Start(""))
        {
            await service.Api.Ok("PUT", "measurement", LongRun);
            service.Controller.Simulator!.Disconnect("sim");
            Assert.Contains("unplugged", (string)(await Ended(service))["reason"]!);
            service.Controller.Simulator.Reconnect("sim");
            await service.Api.UntilState("safe");
            var table = string.Concat(Enumerable.Range(0, 92).Select(element => $"{element};0,5;{element}\n"));
            await Calibrate(
                service,
                $"import {_folder.Write("t.csv", $"Element;Gain [dB];Phase [deg]\n{table}")} --frequency 2GHz --apply"
            );
        }

        File.WriteAllText(Directory.GetFiles(_folder.Root, "0001.json", SearchOption.AllDirectories).Single(), "{");
        await using var again = await Start("");
        Assert.Contains("NOT calibrated", (await again.Api.Get("status"))["warnings"]!.ToJsonString());
        Assert.Single((await again.Api.Get("calibrations"))["damaged"]!.AsArray());
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --probe 90,45,2")]
    public async Task A_measured_cut_follows_the_prediction(string probe)
    {
        await using var service = await Start("");
        var rows = (
            await Calibrate(
                service,
                $"pattern --vna sim:// --frequency 2GHz --theta 60 --step 10 --plot {_folder.PathOf("cut.png")}{probe}"
            )
        ).Rows;
        Assert.Equal(0, rows.MaxBy(row => row[1])![0]);
        Assert.All(rows.Where(row => row[2] > -25), row => Assert.Equal(row[2], row[1], 1.0));
        Assert.True(new FileInfo(_folder.PathOf("cut.png")).Length > 5000);
    }

    [Fact]
    public async Task A_cut_that_could_not_be_drawn_is_refused_before_anything_radiates()
    {
        await using var service = await Start("");
        var before = (long)(await service.Api.Get("status"))["sequence"]!;
        var result = await CliResult.Of(
            $"calibrate pattern --url {service.Api.Url} --vna sim:// --frequency 2GHz --plot {_folder.PathOf("absent/cut.png")}"
        );
        Assert.Contains("there is no folder", result.Error);
        Assert.Equal(before, (long)(await service.Api.Get("status"))["sequence"]!);
    }

    [Fact]
    public async Task A_source_is_found_with_the_arrays_single_output()
    {
        await using var service = await Start(""" "noiseDb": -10 """);
        var locate = $"locate --url {service.Api.Url} --vna sim://power --frequency 2GHz --simulated-source 123,321";
        var source = JsonNode.Parse((await CliResult.Ok($"{locate} --json")).Out)!["sources"]![0]!;
        Assert.Equal(123, (double)source["thetaDeg"]!, 1.0);
        Assert.Equal(321, (double)source["phiDeg"]!, 1.0);
        Assert.Equal("safe", await service.Api.State());
        await CliResult.Ok($"{locate} --steer");
        Assert.Equal(321, (double)(await service.Api.Get("simulator/figures"))["peakPhiDeg"]!, 1.5);
    }

    [Theory]
    [InlineData(""" "phaseErrorDeg": 180 """)]
    [InlineData(""" "noiseDb": 60 """)]
    public async Task A_scrambled_array_or_noise_locates_nothing_and_stays_safe(string simulation)
    {
        await using var service = await Start(simulation);
        var result = await CliResult.Of(
            $"locate --url {service.Api.Url} --vna sim://power --frequency 2GHz --simulated-source 123,321 --steer"
        );
        Assert.Contains("No source stands out", result.Error);
        Assert.Equal("safe", await service.Api.State());
    }

    [Theory]
    [InlineData("lag", 0, 10)]
    [InlineData("lead", 15.4, 15.7)]
    public async Task A_banks_sign_cures_a_simulated_wrong_one(string sign, double leastDbi, double mostDbi)
    {
        await using var service = await TestService.Start(
            ArraySetup.Parse(
                $$"""
                { "version": 1, "band": { "minHz": 2e9, "maxHz": 2e9 }, "array": { "radiusM": 0.15, "subdivisions": 3 }, "links": { "s": { "kind": "simulated" } },
                  "banks": [{ "link": "s", "parts": ["generic-phase-8", "generic-attenuator-7"], "elements": "all", "phaseSign": "{{sign}}" }],
                  "simulation": { "wrongSignElements": "all" } }
                """,
                "a.json"
            ),
            new ServiceOptions { StateDirectory = _folder.PathOf("state") }
        );
        Assert.InRange(await SimulatedDbi(service), leastDbi, mostDbi);
    }

    private static Task<CliResult> Calibrate(TestService service, string arguments) =>
        CliResult.Ok($"calibrate {arguments} --url {service.Api.Url}");

    private static async Task<double> SimulatedDbi(TestService service)
    {
        await service.Api.Ok("PUT", "beam", Beam);
        return (double)(await service.Api.Get("simulator/figures"))["directivityDbi"]!;
    }

    private static async Task<JsonNode> Ended(TestService service)
    {
        await Eventually.True(async () => !(bool)(await service.Api.Get("measurement"))["running"]!, "the measurement ends");
        return await service.Api.Get("measurement");
    }

    /// <summary>Stands between the service and the simulated analyser, and breaks down after some readings.</summary>
    private static async Task RelayAsync(TcpListener listener, int analyserPort, string failure, int goodReadings)
    {
        using var client = await listener.AcceptTcpClientAsync();
        using var analyser = new TcpClient("127.0.0.1", analyserPort) { NoDelay = true };
        client.NoDelay = true;
        using StreamReader requests = new(client.GetStream()),
            replies = new(analyser.GetStream());
        Task Send(TcpClient to, string? line) => to.GetStream().WriteAsync(System.Text.Encoding.ASCII.GetBytes(line + "\n")).AsTask();

        while (await requests.ReadLineAsync() is { } line)
        {
            if (line.Contains("DATA?") && goodReadings-- == 0)
            {
                await (failure == "junk" ? Send(client, "hello") : Task.CompletedTask);
                await (failure == "disconnect" ? Task.CompletedTask : requests.ReadToEndAsync());
                return;
            }

            await Send(analyser, line);
            await (line.Contains('?') ? Send(client, await replies.ReadLineAsync()) : Task.CompletedTask);
        }
    }

    private Task<TestService> Start(string simulation) =>
        TestService.Start(
            ArraySetup.Parse(
                $$"""{ "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.15, "subdivisions": 3 }, "simulation": { {{simulation}} } }""",
                "a.json"
            ),
            new ServiceOptions { StateDirectory = _folder.PathOf("state") }
        );
}
