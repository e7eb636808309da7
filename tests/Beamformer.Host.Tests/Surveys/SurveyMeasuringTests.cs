using System.Globalization;
using System.Net;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Tests.Surveys;

public sealed class SurveyMeasuringTests : SurveyTest
{
    private string Relayed => $"--vna {Relay.Url} --positioner sim:// {Settings}";

    private string RelayedRequest => $"{{'instrument':'{Relay.Url}','positioner':'sim://','survey':{{{Fields}}}}}";

    [Theory]
    [InlineData(78)]
    [InlineData(222)]
    public async Task The_budget_holds_when_every_check_takes_its_most(int budget)
    {
        await Start();
        var last = "";

        // The 17th is the check for lateness, which then looks five times more. The 40th asks for a second look.
        Relay.OnReading = (number, reading) =>
            last =
                number is 17 ? "1,1"
                : number is 40 ? last
                : reading;
        await Begin(RelayedRequest.Replace("'budget':222", $"'budget':{budget}"));
        Assert.Equal("finished", (string?)(await Ended())["outcome"]);
        Assert.Equal(budget, Relay.Readings);
    }

    [Fact]
    public async Task The_array_is_safe_while_the_probe_travels()
    {
        await Start();
        await Api.Steer(60, 30);
        var atStart = Bench.Probe;
        var table = "sim://?speedDegPerS=0.5&timeoutMs=600000";
        await Begin(RelayedRequest.Replace("'sim://'", $"'{table}'"));
        await Eventually.True(() => Bench.Probe != atStart, "the probe moves");
        Assert.True(IsSafe);
        Assert.Equal(0, Relay.Readings);
        await Api.Ok("DELETE", "measurement");
    }

    [Fact]
    public async Task A_rolling_array_takes_the_pose_that_its_turn_stands_for_also_after_a_resume()
    {
        await Start();
        using var table = new LineClient(Bench.PositionerPort);
        List<(Direction Probe, bool IsOverPole)> taken = [];
        Relay.OnReading = (number, reading) =>
        {
            table.Send("p\n");
            var pose = table.Receive(100).GetAwaiter().GetResult().Split('\n');
            taken.Add((Bench.Probe, double.Parse(pose[0], CultureInfo.InvariantCulture) > 0));
            return number == 100 ? "junk" : reading;
        };

        // Below the equator it has to go over the pole, and above it either way would do.
        var request = RelayedRequest.Replace("'sim://'", "'sim://?mount=rollOverAzimuth&minAzimuthDeg=-90&maxAzimuthDeg=179'");
        await Begin(request);
        var id = (string)(await Ended())["survey"]!["id"]!;
        var otherTable = await Run($"--vna {Relay.Url} --positioner sim://?mount=rollOverAzimuth&maxAzimuthDeg=0 --resume {id}");
        Assert.Contains("with the array turned as planned", otherTable.Error);
        await Begin(request);
        Assert.Equal("finished", (string?)(await Ended())["outcome"]);

        var placings = Assert.Single(await Stored())!["settings"]!["placings"]!.AsArray();
        var planned = placings.Select(one =>
            (At: Direction.FromAngles((double)one!["thetaDeg"]!, (double)one["phiDeg"]!), TurnDeg: (double)one["turnDeg"]!)
        );
        Assert.Equal([0, 180], planned.Select(one => one.TurnDeg).Distinct().Order());
        Assert.All(taken, pose =>
            Assert.Equal(pose.IsOverPole ? 180 : 0, planned.Single(one => one.At.AngleToDeg(pose.Probe) < 0.01).TurnDeg)
        );
    }

    [Fact]
    public async Task After_a_failure_and_a_crash_it_takes_the_interrupted_placing_afresh()
    {
        await Start();
        Relay.OnReading = (number, reading) => number == 70 ? "junk" : reading;
        var failed = await Run(Relayed);
        Assert.Equal((1, "safe"), (failed.ExitCode, await Api.State()));
        Assert.Contains("Run the same command again to resume", failed.Error);
        Assert.Contains("has 2 of the 4 complete placings", (await Run($"--solve {(await Stored())[0]!["id"]}")).Error);
        var path = await PathOfOnlySurvey();
        var kept = File.ReadAllLines(path)[..(1 + (2 * PlacingReadings))];
        File.AppendAllText(path, "[68,0.01");

        await Start();
        Assert.Equal(2 * PlacingReadings, (int)(await Begin(RelayedRequest))["done"]!);
        Assert.Equal("finished", (string?)(await Ended())["outcome"]);
        Assert.InRange(Relay.Readings, (6 * PlacingReadings) + 1, (6 * PlacingReadings) + 6);
        Assert.Equal(kept, File.ReadAllLines(path)[..kept.Length]);
        Assert.Equal(8 * PlacingReadings, (int)Assert.Single(await Stored())!["done"]!);
    }

    [Fact]
    public async Task Only_the_same_plan_and_instrument_resume_and_restart_keeps_the_old_readings()
    {
        await Start();
        Relay.OnReading = (number, reading) => number % 70 == 0 ? "junk" : reading;
        await Run(Relayed);
        var path = await PathOfOnlySurvey();
        var text = File.ReadAllText(path);

        File.WriteAllText(path, text.Replace("Simulated", "Borrowed"));
        Assert.Contains("begun with another instrument", (await Run(Relayed)).Error);
        File.WriteAllText(path, text);

        Assert.Contains("is unfinished, but has another plan", (await Run($"{Relayed} --path receive")).Error);
        Assert.Contains("without --restart to resume", (await Run($"{Relayed} --restart")).Error);
        Assert.Equal(3, (await Stored()).Count);
        Assert.Equal(text, File.ReadAllText(path));

        await Api.Ok("PUT", "elements/3", """{ "enabled": false }""");
        Assert.Contains("disabled since", (await Run($"--vna sim:// --resume {(await Stored())[0]!["id"]}")).Error);
    }

    [Theory]
    [InlineData(false, "repeats its reading")]
    [InlineData(true, "a sweep behind")]
    public async Task Readings_that_are_distrusted_are_dropped_and_earlier_ones_kept(bool isLate, string message)
    {
        await Start();
        Relay.OnReading = (number, reading) => number == 40 ? "junk" : reading;
        await Run(Relayed);

        var held = "0,0";
        Relay.OnReading = (number, reading) =>
            isLate ? Interlocked.Exchange(ref held, reading)
            : number < 110 ? reading
            : held;
        var result = await Run(Relayed);
        Assert.Contains(message, result.Error);
        Assert.Contains($"stopped after {PlacingReadings} of", result.Error);
        Assert.Equal(1 + PlacingReadings, File.ReadAllLines(await PathOfOnlySurvey()).Length);
        Assert.Equal("safe", await Api.State());
    }

    [Fact]
    public async Task By_hand_it_waits_safe_and_nothing_from_before_a_safe_carries_it_on()
    {
        await Start();
        await Api.Steer(60, 30);
        var request = $"{{'instrument':'{Relay.Url}','survey':{{{Fields}}}}}";
        var id = (string)(await Begin(request))["survey"]!["id"]!;
        var first = await NextStop();
        Assert.StartsWith($"Placing 1 of 8. Put the probe at θ {first["placing"]!["thetaDeg"]}°", (string)first["instruction"]!);
        Assert.Equal((true, 0), (IsSafe, Relay.Readings));
        Assert.Equal(HttpStatusCode.Conflict, (await Api.Send("PUT", "beam", ApiClient.Pencil(60, 30))).Status);
        Assert.Equal(HttpStatusCode.Conflict, (await Api.Send("DELETE", $"surveys/{id}")).Status);

        Assert.Equal(200, await Continue(first));
        var second = await NextStop();
        Assert.True(IsSafe);
        Assert.Equal(409, await Continue(first));

        await Api.Ok("POST", "safe");
        Assert.Equal("cancelled", (string?)(await Ended())["outcome"]);
        Assert.Equal(409, await Continue(second));

        await Begin(request);
        Assert.StartsWith("Placing 2 of 8.", (string)(await NextStop())["instruction"]!);
        var frames = await Frames();
        Assert.Equal(409, await Continue(second));
        Assert.Equal((true, frames), (IsSafe, await Frames()));
    }

    [Fact]
    public async Task An_enter_after_a_safe_keys_nothing()
    {
        await Start();
        var result = await RunAnswering($"--vna {Relay.Url} {Settings}", () =>
        {
            Api.Ok("POST", "safe").GetAwaiter().GetResult();
            return "";
        });
        Assert.Equal((1, 0, "safe"), (result.ExitCode, Relay.Readings, await Api.State()));
    }

    [Fact]
    public async Task With_nobody_to_answer_it_gives_the_array_back()
    {
        await Start();
        var result = await RunAnswering($"--vna {Relay.Url} {Settings}", () => null);
        Assert.Contains("standard input has ended", result.Error);
        Assert.Equal((1, 0), (result.ExitCode, Relay.Readings));
        await Api.Steer(60, 30);
    }

    [Fact]
    public async Task With_two_polarisations_it_stops_for_the_turn_and_asks_again_on_resuming()
    {
        var pattern = Repository.Shared("data/public/patterns/cst_ascii_dbi_2.92GHz.txt");
        await Start($"'element':{{'model':'file','file':'{pattern}'}},", band: "2.92e9,'maxHz':2.93e9");
        var request = RelayedRequest.Replace("[2e9]", "[2.92e9],'polarizations':['theta','phi']");
        Relay.OnReading = (number, reading) => number == 150 ? "junk" : reading;
        await Begin(request);
        var turn = await NextStop();
        Assert.Equal("Placing 5 of 8. Turn the probe to the polarisation phi.", (string)turn["instruction"]!);
        Assert.True(IsSafe);
        await Continue(turn);
        await Ended();

        await Begin(request);
        var again = await NextStop();
        Assert.Equal("Placing 6 of 8. Turn the probe to the polarisation phi.", (string)again["instruction"]!);
        await Continue(again);
        Assert.Equal("finished", (string?)(await Ended())["outcome"]);
    }

    [Fact]
    public async Task Surveys_are_adopted_listed_and_deleted_and_a_damaged_one_is_named()
    {
        await Start();
        await Begin(RelayedRequest);
        var id = (string)(await Ended())["survey"]!["id"]!;
        var before = await PathOfOnlySurvey();

        await Start(radiusM: "0.0502");
        await Api.Ok("POST", $"state/adopt?folder={Directory.GetParent(before)!.Parent!.Name}");
        var adopted = await PathOfOnlySurvey();
        Assert.NotEqual(before, adopted);
        Assert.Equal(File.ReadAllText(before), File.ReadAllText(adopted));
        Assert.Equal($"{id}  transmit, 2 GHz, 8 of 8 placings, 216 readings, not solved yet", (await Ok("--list")).Out.Trim());

        File.WriteAllText(adopted, File.ReadAllText(adopted).Replace("\n[5,", "\n[five,"));
        Assert.Contains("line 7: this is not reading 5", (await Ok("--list")).Error);
        await Ok($"--delete {id}");
        Assert.False(File.Exists(adopted));
    }
}
