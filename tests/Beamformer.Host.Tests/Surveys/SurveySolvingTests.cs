using System.Text.Json.Nodes;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Tests.Surveys;

public sealed class SurveySolvingTests : SurveyTest
{
    [Theory]
    [InlineData("")]
    [InlineData(" --positioner sim://")]
    [InlineData(" --positioner sim://?mount=azimuth")]
    [InlineData(" --positioner sim://?mount=rollOverAzimuth&minAzimuthDeg=-90&maxAzimuthDeg=180")]
    public async Task One_command_calibrates_the_array(string positioner)
    {
        await Start("'mounting':{'headingDeg':30,'pitchDeg':20},");
        var result = await Ok($"--vna sim://{positioner} {Settings} --apply");
        Assert.StartsWith(
            "The plan has 8 directions",
            result.Error.Split('\n').First(line => !line.StartsWith("warning", StringComparison.Ordinal))
        );
        Assert.Contains("Calibration 1 is stored and active.", result.Error);
        Assert.StartsWith("element,frequencyHz,gainDb", result.Out);
        await AssertCalibrated();
    }

    [Fact]
    public async Task A_band_is_surveyed_without_its_disabled_element_and_a_dead_one_is_taken_out()
    {
        await Start("'disabled':[7],", "'deadElements':[2],");
        HashSet<int> disabledCodes = [];
        Relay.OnReading = (_, reading) =>
        {
            disabledCodes.Add(Api.Codes("simulator/elements").GetAwaiter().GetResult()[7].Attenuation);
            return reading;
        };
        var result = await Ok(
            $"--vna {Relay.Url} --positioner sim:// --frequency 1.9GHz:2GHz:2 --distance 2 --budget 440 --attenuation-code 4 --path receive --apply --disable-dead --json"
        );
        var calibration = JsonNode.Parse(result.Out)!;
        Assert.Equal("receive", (string?)calibration["path"]);
        Assert.Equal([1.9e9, 2e9], calibration["result"]!["frequenciesHz"]!.AsArray().Select(hz => (double)hz!));
        Assert.Equal("[2,7]", (await Api.Get("array"))["disabled"]!.ToJsonString());
        Assert.Equal([127], disabledCodes);
        Assert.InRange(Relay.Readings, 400, 440);
    }

    [Fact]
    public async Task The_command_joins_a_survey_that_waits_and_guides_it_by_hand()
    {
        await Start();
        await Begin($"{{'instrument':'{Relay.Url}','survey':{{{Fields}}}}}");
        await NextStop();
        Assert.Contains("Another survey", (await Run($"--vna {Relay.Url} {Settings} --directions 5")).Error);

        List<bool> wasSafe = [];
        var result = await RunAnswering($"--vna {Relay.Url} {Settings} --apply", () =>
        {
            var placing = NextStop().GetAwaiter().GetResult()["placing"]!;
            Bench.Probe = Direction.FromAngles((double)placing["thetaDeg"]!, (double)placing["phiDeg"]!);
            wasSafe.Add(IsSafe);
            return "";
        });
        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Equal(Enumerable.Repeat(true, 8), wasSafe);
        Assert.Contains("Placing 8 of 8. Put the probe at", result.Error);
        await AssertCalibrated();
    }

    [Fact]
    public async Task One_that_safe_stopped_is_solved_as_it_is_and_then_resumed()
    {
        await Start();
        Relay.OnReading = (number, reading) =>
        {
            if (number == 180)
            {
                Api.Ok("POST", "safe").GetAwaiter().GetResult();
            }

            return reading;
        };
        var command = $"--vna {Relay.Url} --positioner sim:// {Settings}";
        Assert.Equal(1, (await Run(command)).ExitCode);
        Assert.Equal(180, Relay.Readings);

        var id = (string)Assert.Single(await Stored())!["id"]!;
        var partial = JsonNode.Parse((await Ok($"--solve {id} --json")).Out)!;
        Assert.Equal($"162 readings at 6 of 8 placings of survey {id}", (string?)partial["source"]);

        var resumed = await Ok(command);
        Assert.Contains("6 of its 8 placings are done", resumed.Error);
        Assert.Contains($"Nothing was changed; calibrate survey --solve {id} --apply", resumed.Error);
        Assert.Null((await Api.Get("status"))["calibration"]);
        await Ok($"--solve {id} --apply");
        await AssertCalibrated();
    }

    [Fact]
    public async Task The_same_command_solves_what_was_never_solved_and_only_then_measures_again()
    {
        await Start();
        await Begin($"{{'instrument':'{Relay.Url}','positioner':'sim://','survey':{{{Fields}}}}}");
        await Ended();
        var readings = Relay.Readings;
        var command = $"--vna {Relay.Url} --positioner sim:// {Settings} --apply";
        Assert.Contains("Nothing is left to measure.", (await Ok(command)).Error);
        Assert.Equal(readings, Relay.Readings);

        await Ok(command);
        Assert.Equal([true, true], (await Stored()).Select(survey => (bool)survey!["solved"]!));
        await AssertCalibrated();
    }
}
