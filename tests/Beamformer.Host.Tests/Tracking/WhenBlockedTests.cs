using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Dsp;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Tests.Tracking;

public sealed class WhenBlockedTests : TrackingTest
{
    // Its steps are free, on the radar, free, and in the ground.
    private const string Descent =
        "'sweep':{'command':{'frequencyHz':2e9,'beams':[{'kind':'maxGain'}],'nulls':[{'azimuthDeg':270,'elevationDeg':20}]},"
        + "'azimuthDeg':{'from':0,'to':90,'step':90},'elevationDeg':{'from':45,'to':-15,'step':60}}";

    [Theory]
    [InlineData("blank")]
    [InlineData("dropNull")]
    public async Task Blocked_steps_are_blanked_or_lose_their_null_and_everyone_is_told(string choice)
    {
        await using var service = await Serve(
            LabSphere.Config(LabSphere.Ground).Replace("\"simulated\"", "\"simulated\", \"triggerPin\": 3")
        );
        var api = service.Api;
        var sphere = new LabSphere(await api.Get("array"));
        await api.Ok("PUT", "nulls/radar", Json("{'azimuthDeg':90,'elevationDeg':45}"));
        var (status, refusal) = await api.Send("PUT", "scan", Json($"{{{Descent}}}"));
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Matches("step 1 .* blocked by standing null \"radar\"", (string?)refusal["detail"]);

        await api.Ok("PUT", "scan", Json($"{{{Descent},'trigger':true,'repeat':2,'whenBlocked':'{choice}'}}"));
        for (var step = 0; step < 5; step++)
        {
            await api.Ok("POST", "simulator/trigger");
            await Eventually.True(async () => (int)(await api.Get("scan"))["stepsDone"]! > step, "the step is taken");
            var isBlank = step is 2 or 3 || (step == 1 && choice == "blank");
            Assert.Equal(isBlank, await ChipsAreSafe(api));
            Assert.Equal(isBlank, (await api.Get("status"))["blanked"] is not null);
            Assert.Equal(isBlank ? HttpStatusCode.Conflict : HttpStatusCode.OK, (await api.Send("GET", "pattern")).Status);
            if (!isBlank)
            {
                var chips = await api.Codes("simulator/elements");
                var peak = sphere.Field(chips, step == 1 ? 90 : 0, 45).Magnitude;
                Assert.InRange(sphere.Field(chips, 270, 20).Magnitude / peak, 0, 0.01);
                Assert.Equal(step != 1, sphere.Field(chips, 90, 45).Magnitude / peak < 0.01);
            }
        }

        var report = await api.Get("scan");
        Assert.Equal([(1, 1, choice == "blank", "standing null \"radar\""), (2, 3, true, "keep-out zone \"ground\"")], SpansOf(report));
        using var scpi = new LineClient(service.PortOf("SCPI"));
        Assert.Equal(choice == "blank" ? "3,0" : "2,1", await scpi.Ask("SCAN:BLOC:COUN?"));
        Assert.Equal("DROP", await scpi.Ask("SCAN:BLOC DROP;:SCAN:SWE PHI,0,1,1;:SCAN:BLOC?"));
        var log = await api.Http.GetStringAsync($"{api.Url}/api/v1/scan/log", TestContext.Current.CancellationToken);
        Assert.Equal(
            ["0,0,", $"{(choice == "blank" ? "1,0" : "0,1")},standing null radar", "1,0,keep-out zone ground"],
            log.Split('\n')[1..4].Select(row => row.Split(',', 10)[^1])
        );
    }

    [Theory]
    [InlineData("xband-42-adar1000.json", 1e10)]
    [InlineData("serial-92.json", 2e9)]
    public async Task A_stored_step_after_a_blanked_one_is_whole(string file, double frequencyHz)
    {
        var setup = ArraySetup.Load(Repository.PathOf($"hw-config/{file}"));
        await using var service = await TestService.Start(setup, new() { Simulate = true });
        var api = service.Api;
        await api.UntilState("safe");
        var safe = await api.Codes("simulator/elements");
        string Step(int thetaDeg) => $"{{'frequencyHz':{frequencyHz},'beams':[{{'thetaDeg':{thetaDeg}}}],'nulls':[{{'thetaDeg':100}}]}}";
        async Task<(int, int)[]> ChipsAfter(params int[] thetasDeg)
        {
            await api.Ok(
                "PUT",
                "scan",
                Json($"{{'steps':[{string.Join(',', thetasDeg.Select(Step))}],'stored':true,'dwellUs':5e4,'whenBlocked':'blank'}}")
            );
            Assert.Equal("finished", (string?)(await Ended(api))["outcome"]);
            return await api.Codes("simulator/elements");
        }

        await api.Ok("PUT", "beam", Json(Step(10)));
        var plain = await api.Codes("simulator/elements");
        Assert.Equal(plain, await ChipsAfter(20, 100, 10));
        Assert.Equal(safe, await ChipsAfter(20, 100));
    }

    [Fact]
    public void A_long_scan_is_refused_for_a_zone_that_its_samples_miss()
    {
        var setup = ArraySetup.Parse(LabSphere.Config(LabSphere.Ground), "test");
        var points = $"{Point(0, 0, 60)},{Point(50.1, 0, 60)},{Point(50.2, 0, -5)},{Point(50.3, 0, 60)},{Point(100, 0, 60)}";
        var refusal = Assert.Throws<InvalidInputException>(() => Plan($"{{'track':{{'command':{TwoBeams},'points':[{points}]}}}}", setup));
        Assert.Matches("step 5019[34] .* keep-out zone \"ground\"", refusal.Message);
    }

    [Fact]
    public async Task A_step_that_is_found_blocked_in_mid_scan_ends_it_and_blanks_the_array()
    {
        await using var service = await TestService.Start();

        // A track too long for every step to be looked at, whose second step is on the null.
        var points = $"{Point(0, 0, 45)},{Point(0.001, 90, 45)},{Point(0.002, 0, 45)},{Point(1e5, 0, 45)}";
        var command = "{'frequencyHz':2e9,'beams':[{}],'nulls':[{'azimuthDeg':90,'elevationDeg':45}]}";
        await service.Api.Ok("PUT", "scan", Json($"{{'track':{{'command':{command},'points':[{points}]}}}}"));
        var report = await Ended(service.Api);
        Assert.Equal("failed", (string?)report["outcome"]);
        Assert.Matches(@"^Step 1 is blocked by nulls\[0\].* blanked", (string?)report["reason"]);
        Assert.True(await ChipsAreSafe(service.Api));
    }

    [Fact]
    public void The_report_lists_a_hundred_spans_and_counts_the_rest()
    {
        var tally = new StepTally();
        for (var step = 0; step < 1000; step += 2)
        {
            tally.Add(step, new StepResult(default, new Blockage(IsBlank: true, "nulls[0]")));
        }

        var report = tally.WithBlockedSteps(new ScanReport());
        Assert.Equal((500, 100, 400), (report.BlankedSteps, report.Blocked!.Count, report.UnlistedBlockedSteps));
    }

    private static IEnumerable<(int, int, bool, string)> SpansOf(JsonNode report) =>
        report["blocked"]!
            .AsArray()
            .Select(span => ((int)span!["fromStep"]!, (int)span["toStep"]!, (bool)span["blanked"]!, (string)span["blockedBy"]!));
}
