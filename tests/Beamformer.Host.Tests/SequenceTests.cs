using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Host.Serving;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

/// <summary>Several calibration runs as one measurement.</summary>
public class SequenceTests
{
    private static readonly string[] Probes = ["55,'phiDeg':45", "125,'phiDeg':135", "55,'phiDeg':225", "125,'phiDeg':315"];

    private static IEnumerable<string> Runs =>
        Probes.Select(probe => $"{{'calibration':{{'probe':{{'thetaDeg':{probe}}},'frequenciesHz':[2e9]}}}}");

    [Fact]
    public async Task Every_position_is_measured_in_order_and_the_runs_solve()
    {
        await using var service = await TestService.Start();
        var started = await service.Api.Ok("PUT", "measurement", Sequence(Runs));
        var ended = await Ended(service.Api);
        Assert.Equal(("finished", 576, 576), ((string)ended["outcome"]!, (int)started["total"]!, (int)ended["done"]!));

        var stored = (await service.Api.Get("readings"))["runs"]!.AsArray();
        Assert.Equal(ended["runs"]!.AsArray().Select(id => (string)id!), stored.Select(run => (string)run!["id"]!));
        Assert.Equal([45, 135, 225, 315], stored.Select(run => (int)run!["settings"]!["probe"]!["phiDeg"]!));
        var solved = await service.Api.Ok("POST", "calibrations", new JsonObject { ["runs"] = ended["runs"]!.DeepClone() }.ToJsonString());
        Assert.All(solved["calibration"]!["result"]!["elements"]!.AsArray(), element =>
            Assert.Equal(0, (double)element!["phaseDeg"]![0]!, 0.5)
        );
        Assert.Equal("safe", await service.Api.State());
    }

    [Fact]
    public async Task A_safe_between_two_positions_ends_them_all_and_the_rest_can_follow()
    {
        // The first run's 144 frames come after the start's, and then the safe frame of the pause. That is where "safe" lands.
        TestService? service = null;
        Task? safe = null;
        void OnBus(string line)
        {
            if (safe is null && service?.Controller.Snapshot.Hardware.Sequence == 145)
            {
                safe = service.Controller.GoSafeAsync(service.Get<Control.SafeCounter>().Stamp("a colleague"));
            }
        }

        await using var running = await TestService.Start(options: new ServiceOptions { BusLog = OnBus });
        service = running;
        await service.Api.Ok("PUT", "measurement", Sequence(Runs));
        var ended = await Ended(service.Api);
        Assert.Equal(("cancelled", 144), ((string)ended["outcome"]!, (int)ended["done"]!));
        Assert.Equal("The array was made safe by a colleague.", (string?)ended["reason"]);
        Assert.Equal((await service.Api.Get("readings"))["runs"]!.AsArray().Count, ended["runs"]!.AsArray().Count);
        Assert.Equal(147, (int)(await service.Api.Get("status"))["sequence"]!);

        await service.Api.Ok("PUT", "measurement", Sequence([$"{{'resume':{{'id':'{ended["runs"]![0]}'}}}}", .. Runs.Skip(1)]));
        Assert.Equal("finished", (string?)(await Ended(service.Api))["outcome"]);
    }

    [Theory]
    [InlineData("sim://", 0, "", "sequence: there are 0")]
    [InlineData("sim://", 1, "{}", "sequence[1]: give either")]
    [InlineData(
        "sim://",
        1,
        "{'calibration':{'probe':{'thetaDeg':5,'phiDeg':0},'frequenciesHz':[9e9]}}",
        "sequence[1].calibration.frequenciesHz"
    )]
    [InlineData("sim://power", 2, "", "instrument: it measures no phase")]
    [InlineData("pna://127.0.0.1:1", 2, "", "sequence: nothing can move the probe")]
    public async Task A_sequence_is_checked_whole_before_any_of_it_runs(string instrument, int goodRuns, string last, string refusal)
    {
        await using var service = await TestService.Start();
        var (status, problem) = await service.Api.Send(
            "PUT",
            "measurement",
            Sequence(Runs.Take(goodRuns).Append(last).Where(run => run != ""), instrument)
        );
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.StartsWith(refusal, (string?)problem["detail"]);
        Assert.Equal(1, (int)(await service.Api.Get("status"))["sequence"]!);
    }

    private static string Sequence(IEnumerable<string> runs, string instrument = "sim://") =>
        Expand($"{{'instrument':'{instrument}','sequence':[{string.Join(',', runs)}]}}");

    private static async Task<JsonNode> Ended(ApiClient api)
    {
        await Eventually.True(async () => !(bool)(await api.Get("measurement"))["running"]!, "the measurement has ended");
        return await api.Get("measurement");
    }
}
