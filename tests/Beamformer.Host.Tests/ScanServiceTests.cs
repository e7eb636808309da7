using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Serving;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

public sealed class ScanServiceTests : IDisposable
{
    private const string Sweep = "'sweep':{'command':CMD,'phiDeg':{'from':0,'to':90,'step':10}}";
    private const string HourLongDwell = $"{{{Sweep},'dwellUs':3.6e9}}";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("lab-sphere-92.json", 20, false)]
    [InlineData("paper-16002.json", 20, false)]
    [InlineData("serial-92.json", 5000, false)]
    [InlineData("serial-92.json", 1500, true)]
    [InlineData("xband-42-adar1000.json", 20, true)]
    public async Task Every_step_is_latched_on_absolute_deadlines_and_the_last_stays(string file, int dwellUs, bool stored)
    {
        var setup = ArraySetup.Load(Repository.PathOf($"hw-config/{file}"));
        await using var service = await TestService.Start(setup, new ServiceOptions { Simulate = true });
        var (api, frequencyHz) = (service.Api, setup.File.Band.MinHz);
        var before = (long)(await api.Get("status"))["sequence"]!;
        await api.Ok(
            "PUT",
            "scan",
            Expand($"{{{Sweep},'dwellUs':{dwellUs},'repeat':3,'stored':{(stored ? "true" : "false")}}}").Replace("2e9", $"{frequencyHz}")
        );
        var report = await Ended(api);
        var status = await api.Get("status");
        Assert.Equal(
            ("finished", 30, "active", before + 30),
            ((string)report["outcome"]!, (int)report["stepsDone"]!, (string)status["state"]!, (long)status["sequence"]!)
        );

        var rows = await LogRows(api, 0);
        Assert.Equal(Enumerable.Range(0, 30).Select(step => $"{step} {step % 10 * 10}"), rows.Select(row => $"{row[0]} {row[5]}"));
        Assert.All(rows.Index(), row => Assert.Equal(row.Index * dwellUs, (Time(row.Item[1]) - Time(rows[0][1])).TotalMicroseconds, 1.0));
        Assert.All(rows, row => Assert.True(Time(row[2]) >= Time(row[1])));
        var latenessUs = rows.Select(row => double.Parse(row[3], CultureInfo.InvariantCulture) - Math.Min(dwellUs / 2, 1000)).ToArray();
        Assert.InRange((int)report["lateSteps"]!, latenessUs.Count(over => over > 0), latenessUs.Count(over => over >= 0));
        Assert.Equal(2, (await LogRows(api, 28)).Length);

        Assert.Equal(90, (double)(await api.Get("beam"))["beams"]![0]!["phiDeg"]!);
        var last = await api.Codes("simulator/elements");
        await api.Ok("POST", "safe");
        await api.Steer(60, 90, frequencyHz);
        Assert.Equal(await api.Codes(), last);
    }

    [Theory]
    [InlineData("POST", "safe", null, "safe", "made safe")]
    [InlineData("DELETE", "scan", null, "active", "stopped by")]
    [InlineData("PUT", "beam", "CMD", "active", "A beam from")]
    [InlineData("PUT", "elements", "{'elements':[]}", "active", "Codes from")]
    public async Task A_command_interrupts_a_long_dwell_and_a_scan_that_cannot_keep_up(
        string method,
        string route,
        string? body,
        string state,
        string reason
    )
    {
        await using var service = await TestService.Start();
        foreach (var scan in new[] { HourLongDwell, $"{{{Sweep},'dwellUs':20,'repeat':0}}" })
        {
            await service.Api.Ok("PUT", "scan", Expand(scan));
            Assert.Equal("scanning", await service.Api.State());
            await service.Api.Ok(method, route, body is null ? null : Expand(body));
            var report = await service.Api.Get("scan");
            Assert.Equal((false, "stopped", state), ((bool)report["running"]!, (string)report["outcome"]!, await service.Api.State()));
            Assert.Contains(reason, (string)report["reason"]!);
        }
    }

    [Fact]
    public async Task A_refused_request_leaves_the_scan_running_and_a_new_scan_replaces_it()
    {
        await using var service = await TestService.Start(
            ArraySetup.Load(Repository.PathOf("hw-config/bench-12-spi.json")),
            new ServiceOptions { Simulate = true }
        );
        var api = service.Api;
        await api.Ok("PUT", "scan", Expand(HourLongDwell));

        // 33 bytes at 1 MHz.
        var (status, problem) = await api.Send("PUT", "scan", Expand($"{{{Sweep},'dwellUs':263}}"));
        Assert.Equal((HttpStatusCode.BadRequest, "dwellUs"), (status, (string)problem["place"]!));
        Assert.Contains("the shortest possible is 264 µs", (string)problem["detail"]!);
        Assert.Equal(HttpStatusCode.Conflict, (await api.Send("PUT", "elements", Expand("{'elements':[],'ifSequence':1}"))).Status);
        Assert.Equal(("scanning", 1), (await api.State(), (int)(await api.Get("scan"))["stepsDone"]!));

        Assert.Equal(2, (int)(await api.Ok("PUT", "scan", Expand($"{{{Sweep},'dwellUs':264}}")))["id"]!);
        Assert.Equal(10, (int)(await Ended(api))["stepsDone"]!);
        Assert.Equal(HttpStatusCode.Conflict, (await api.Send("GET", "scan/log?id=1")).Status);
    }

    [Fact]
    public async Task A_fault_ends_the_scan_for_good_and_the_report_says_why()
    {
        await using var service = await TestService.Start();
        await service.Api.Ok("PUT", "scan", Expand($"{{{Sweep},'repeat':0}}"));
        service.Controller.Simulator!.Disconnect("sim");
        var report = await Ended(service.Api);
        Assert.Equal("failed", (string)report["outcome"]!);
        Assert.Contains("unplugged", (string)report["reason"]!);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Api.Send("PUT", "scan", Expand(HourLongDwell))).Status);
        service.Controller.Simulator.Reconnect("sim");
        await service.Api.UntilState("safe");
    }

    [Fact]
    public async Task A_scan_waits_for_its_start_and_a_track_counts_from_it()
    {
        await using var service = await TestService.Start();
        var start = DateTime.UtcNow.Date.AddDays(2);
        var report = await service.Api.Ok(
            "PUT",
            "scan",
            Expand(
                $"{{'startAt':'{start:s}','track':{{'command':CMD,'points':[{{'timeS':5,'thetaDeg':0,'phiDeg':0}},{{'timeS':6,'thetaDeg':9,'phiDeg':0}}]}}}}"
            )
        );
        Assert.Equal((true, 0, start.AddSeconds(5)), ((bool)report["running"]!, (int)report["stepsDone"]!, (DateTime)report["startAt"]!));
        await service.Api.Ok("DELETE", "scan");
        Assert.Equal("safe", await service.Api.State());
    }

    [Fact]
    public async Task Each_trigger_takes_one_step_and_the_views_follow()
    {
        var config = File.ReadAllText(Repository.PathOf("hw-config/lab-sphere-92.json"))
            .Replace("\"kind\": \"simulated\"", "\"kind\": \"simulated\", \"triggerPin\": 3");
        await using var service = await TestService.Start(ArraySetup.Parse(config, "triggered.json"));
        var api = service.Api;
        using var socket = await ViewTests.Connect(service);
        await api.Ok("POST", "simulator/trigger");
        Assert.Equal(0, (int)(await api.Ok("PUT", "scan", Expand($"{{{Sweep},'trigger':true}}")))["stepsDone"]!);
        for (var step = 0; step < 10; step++)
        {
            await api.Ok("POST", "simulator/trigger");
            await Eventually.True(async () => (int)(await api.Get("scan"))["stepsDone"]! == step + 1, "the step is taken");
            if (step == 2)
            {
                await ViewTests.Next(socket, message =>
                    (int?)message["scan"]?["stepsDone"] == 3 && (double?)message["command"]?["beams"]![0]!["phiDeg"] == 20
                );
            }
            else if (step == 4)
            {
                await ViewTests.Next(socket, message => (double?)message["pattern"]?["beams"]![0]!["phiDeg"] == 40);
                Assert.Equal(40, (double)(await api.Get("pattern"))["figures"]!["peakPhiDeg"]!, 1.0);
            }
        }

        Assert.Equal("finished", (string)(await Ended(api))["outcome"]!);
    }

    [Theory]
    [InlineData("--frequency 2GHz --sweep-el -10:10:10 --az 90", null, "3: 80,0,2000000000")]
    [InlineData("--theta 5 --hops 1.8GHz,2100MHz --repeat 2", null, "4: 5,0,2100000000")]
    [InlineData("--theta 5 --sweep-frequency 2.2GHz:1.7GHz:100MHz --no-hold-level", null, "6: 5,0,1700000000")]
    [InlineData("--frequency 2GHz --search 1", null, "1: 90,0,2000000000")]
    [InlineData("FILE --repeat 2", $"{{{Sweep},'repeat':0}}", "20: 60,90,2000000000")]
    [InlineData(
        "FILE",
        "Frequency;S band\nTheta [deg];Phi [deg];Frequency [GHz];order\n10;20;2;3\n10,5;30;2,2;4\n",
        "2: 10.5,30,2200000000"
    )]
    [InlineData("FILE --theta 7", "phiDeg,frequencyMHz\n1,1800\n2,1900\n", "2: 7,2,1900000000")]
    [InlineData("FILE --frequency 2GHz", "timeMs,thetaDeg,phiDeg\n0,10,0\n4,20,0\n", "5: 20,0,2000000000")]
    public async Task The_command_line_waits_and_writes_the_log(string arguments, string? file, string countAndLastStep)
    {
        await using var service = await TestService.Start();
        var log = _folder.Write("log.csv", new string('x', 9999));
        var result = await CliResult.Ok(
            $"scan --url {service.Api.Url} --log {log} {arguments.Replace("FILE", _folder.Write("scan", Expand(file ?? "")))}"
        );
        var lines = File.ReadAllLines(log);
        var last = lines[^1].Split(',');
        Assert.Equal((ScanLogCsv.Header, countAndLastStep), (lines[0], $"{lines.Length - 1}: {last[4]},{last[5]},{last[8]}"));
        Assert.Contains("finished", result.Out);
    }

    [Theory]
    [InlineData("--frequency 2GHz", null, "the scan has no steps")]
    [InlineData("--frequency 2GHz --search 3 --dwel 5", null, "did you mean \"--dwell-us\"")]
    [InlineData("--frequency 2GHz --search 3 --dwell-us 5", null, "--dwell-us: 5 µs is too short")]
    [InlineData("--frequency 2GHz --search 3 --order 900", null, "--order: 900 is out of range")]
    [InlineData("--frequency 2GHz --sweep-theta 0:200:1", null, "--sweep-theta: 200 is out of range")]
    [InlineData("--frequency 2GHz --sweep-phi 0:200", null, "--sweep-phi: this takes three values")]
    [InlineData("--hops 2GHz,9GHz", null, "--hops: 9 GHz is outside")]
    [InlineData("FILE", "{'steps':[CMD,\n{'frequencyHz':1,'beams':[{}]}]}", "scan, line 2: steps[1].frequencyHz: 1 Hz is outside")]
    [InlineData("FILE", "theta,phi,frequency\n1,2,2GHz\n\n1,2,2.1\n", "scan, line 4: frequency: 2.1 Hz is outside")]
    [InlineData("FILE --frequency 9GHz", "theta,phi\n1,2\n", "--frequency: 9 GHz is outside")]
    [InlineData("FILE --frequency 2GHz", "theta,phi,frequncy\n1,2,2e9\n", "did you mean \"frequency\"")]
    [InlineData("FILE --frequency 2GHz", "theta,elevaton\n1,2\n", "did you mean \"elevation\"")]
    [InlineData("FILE --frequency 2GHz", "theta\n1\n", "add the column phiDeg, or give --phi")]
    [InlineData("FILE --frequency 2GHz", "time,theta,phi\n0,1,2\n1,1,2\n", "has no unit; write timeS")]
    [InlineData("FILE --frequency 2GHz", "timeS,theta,phi\n1,1,2\n0,1,2\n", "scan, line 3: times: this is not after")]
    [InlineData("FILE", "timeS,theta,phi,fGHz\n0,1,2,2\n1,1,2,2.1\n", "scan, line 3: a track has one frequency")]
    public async Task Bad_input_is_traced_to_its_flag_or_line(string arguments, string? file, string message)
    {
        await using var service = await TestService.Start();
        var result = await CliResult.Of(
            $"scan --url {service.Api.Url} {arguments.Replace("FILE", _folder.Write("scan", Expand(file ?? "")))}"
        );
        Assert.Contains(message, result.Error);
        Assert.Equal((2, "safe"), (result.ExitCode, await service.Api.State()));
    }

    [Fact]
    public async Task The_command_line_starts_reports_and_stops_without_waiting()
    {
        await using var service = await TestService.Start();
        var scan = $"scan --url {service.Api.Url}";
        Assert.StartsWith("No scan has run", (await CliResult.Ok(scan)).Out);
        var started = await CliResult.Ok(
            $"{scan} {_folder.Write("scan.csv", "theta,phi,note\n1,2,first\n")} --frequency 2GHz --repeat 0 --no-wait"
        );
        Assert.Contains("the column \"note\" is not used", started.Error);
        Assert.True((bool)JsonNode.Parse((await CliResult.Ok($"{scan} --json")).Out)!["running"]!);
        Assert.Contains("stopped", (await CliResult.Ok($"{scan} --stop")).Out);
    }

    private static DateTime Time(string text) => DateTime.ParseExact(text, "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    private static async Task<string[][]> LogRows(ApiClient api, int from) =>
        [.. (await api.Http.GetStringAsync($"scan/log?from={from}")).TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))];

    private static async Task<JsonNode> Ended(ApiClient api)
    {
        await Eventually.True(async () => !(bool)(await api.Get("scan"))["running"]!, "the scan has ended");
        return await api.Get("scan");
    }
}
