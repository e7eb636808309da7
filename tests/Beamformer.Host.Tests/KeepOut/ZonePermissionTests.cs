using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests.KeepOut;

public sealed class ZonePermissionTests : IDisposable
{
    private const string Flag = "--allow-calibration-in-zones";
    private const string Measure = "calibrate measure --vna sim:// --probe 60,30,0.6 --frequency 2GHz --out {out}";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Measure)]
    [InlineData("calibrate survey --vna sim:// --positioner sim:// --frequency 2GHz --distance 1")]
    [InlineData("walk --dwell-ms 0")]
    public async Task Without_it_nothing_is_keyed(string command)
    {
        await using var service = await Start(isAllowed: false);
        var before = await service.Api.Get("status");
        var result = await Run(service, command);
        Assert.NotEqual(0, result.ExitCode);
        Assert.Matches($"zones \"ground\", \"office\".*{Flag}", result.Error);
        Assert.False((bool)before["calibrationAllowedInZones"]!);
        Assert.Equal((long)before["sequence"]!, (long)(await service.Api.Get("status"))["sequence"]!);
    }

    [Theory]
    [InlineData(Measure)]
    [InlineData("walk --dwell-ms 0")]
    public async Task A_path_that_no_zone_binds_needs_none(string command)
    {
        await using var service = await Start(isAllowed: false);
        Assert.Equal(0, (await Run(service, $"{command} --path receive")).ExitCode);
    }

    [Fact]
    public async Task With_it_calibrating_and_walking_work_and_are_journalled()
    {
        await using var service = await Start(isAllowed: true);
        Assert.Contains(Flag, (await Run(service, "status")).Out);
        Assert.Equal(0, (await Run(service, Measure)).ExitCode);
        Assert.Equal(0, (await Run(service, "walk --dwell-ms 0 --elements 0,41")).ExitCode);
        Assert.Equal("safe", await service.Api.State());

        var entries = (await service.Api.Get("journal"))["entries"]!.AsArray().Select(entry => entry!.ToJsonString()).ToArray();
        Assert.Contains(Flag, entries[0]);
        Assert.Single(entries, entry => entry.Contains("calibration measurement, exempt from the keep-out zones"));
        Assert.Equal(2, entries.Count(entry => entry.Contains("one element, exempt from the keep-out zones")));
    }

    [Fact]
    public async Task It_lifts_nothing_else()
    {
        await using var service = await Start(isAllowed: true);
        const string Pair = """
            { "elements": [{ "element": 40, "phaseCode": 0, "attenuationCode": 0 }, { "element": 41, "phaseCode": 0, "attenuationCode": 0 }] }
            """;
        var (status, problem) = await service.Api.Send("PUT", "elements", Pair);
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains("keep-out zone", (string)problem["detail"]!);

        // The cut sweeps the beam from the sky into the ground.
        var cut = await Run(
            service,
            "calibrate pattern --vna sim:// --probe 40,30,0.6 --frequency 2GHz --kind maxGain --theta 40 --phi 30 --step 30"
        );
        Assert.NotEqual(0, cut.ExitCode);
        Assert.Contains("keep-out zone", cut.Error);
        Assert.Equal("safe", await service.Api.State());
    }

    [Fact]
    public async Task Locating_through_a_receive_zone_ends_safe_and_names_it()
    {
        await using var service = await Start(isAllowed: true, ZonedArray.Ground.Replace("}", ", \"path\": \"receive\" }"));
        const string Request =
            """{ "instrument": "sim://", "locate": { "frequencyHz": 2e9, "simulatedSource": { "thetaDeg": 30, "phiDeg": 0 } } }""";
        await service.Api.Ok("PUT", "measurement", Request);
        await Eventually.True(async () => !(bool)(await service.Api.Get("measurement"))["running"]!, "the search has ended");
        Assert.Contains("zone \"ground\"", (string)(await service.Api.Get("measurement"))["reason"]!);
        Assert.Equal("safe", await service.Api.State());
    }

    [Theory]
    [InlineData(false, "60,30,0.6")]
    [InlineData(true, "80,330,0.6")]
    public async Task A_null_is_tuned_beside_a_zone_and_the_result_holds_it(bool isAllowed, string probe)
    {
        await using var service = await StartGroundStation(isAllowed);
        var result = await Run(service, $"calibrate null --vna sim:// --probe {probe} --json");
        Assert.True(result.ExitCode == 0, result.Error);
        var report = JsonNode.Parse(result.Out)!;
        Assert.InRange((double)report["afterDb"]!, -200, (double)report["beforeDb"]! - 15);
        Assert.All((await service.Api.Get("pattern"))["zones"]!.AsArray(), zone => Assert.True((double)zone!["marginDb"]! >= 0));
    }

    [Fact]
    public async Task A_nudge_into_a_zone_ends_safe_and_names_the_flag()
    {
        await using var service = await StartGroundStation(isAllowed: false);
        var result = await Run(service, "calibrate null --vna sim:// --probe 80,330,0.6");
        Assert.Matches($"zone \"office\".*{Flag}", result.Error);
        Assert.Equal("safe", await service.Api.State());
    }

    private static Task<TestService> Start(bool isAllowed, string zones = $"{ZonedArray.Ground}, {ZonedArray.Office}") =>
        TestService.Start(ZonedArray.Setup(zones), new ServiceOptions { AllowCalibrationInZones = isAllowed });

    private static async Task<TestService> StartGroundStation(bool isAllowed)
    {
        var setup = ArraySetup.Load(Repository.PathOf("hw-config/ground-station-92.json"));
        var service = await TestService.Start(setup, new ServiceOptions { AllowCalibrationInZones = isAllowed });
        await service.Api.Ok("PUT", "beam", ZonedArray.Beam);
        return service;
    }

    private Task<CliResult> Run(TestService service, string command) =>
        CliResult.Of($"{command.Replace("{out}", _folder.PathOf("run.jsonl"))} --url {service.Api.Url}");
}
