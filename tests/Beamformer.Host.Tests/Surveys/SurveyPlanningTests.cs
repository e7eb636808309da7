using System.Text.Json.Nodes;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Tests.Surveys;

public sealed class SurveyPlanningTests : SurveyTest
{
    [Fact]
    public async Task The_plan_alone_keeps_within_reach_and_touches_nothing()
    {
        await Start();
        var frames = await Frames();
        var probe = Bench.Probe;
        var plan = await Ok($"--vna {Relay.Url} --positioner sim://?minElevationDeg=0 --frequency 2GHz --distance 2 --budget 2706 --plan");
        Assert.Equal(100, plan.Rows.Length);
        Assert.All(plan.Rows, row => Assert.InRange(row[0], 1, 90));
        Assert.All(plan.Rows, row => Assert.Equal([Math.Round(row[0]), Math.Round(row[1]), 0], row));
        Assert.Matches(@"up to 2506 readings and about \d+ min: an assumed 20 readings a second; \d+° of travel", plan.Error);
        Assert.Matches(@"nulls of about -\d+ dB", plan.Error);
        Assert.Equal((frames, 0, probe), (await Frames(), Relay.Readings, Bench.Probe));
        Assert.Empty(await Stored());
    }

    [Fact]
    public async Task The_forecast_takes_its_rate_from_a_stored_survey_on_the_same_kind_of_bench()
    {
        await Start();
        await Begin($"{{'instrument':'sim://','survey':{{{Fields}}}}}");
        await Ended();
        var stored = Assert.Single(await Stored())!;
        var forecast = JsonNode.Parse((await Ok($"--vna sim:// {Settings} --restart --plan --json")).Out)!["forecast"]!;
        Assert.Equal(Math.Ceiling(222 / (double)stored["readingsPerSecond"]!), (double)forecast["seconds"]!);
        Assert.Matches($@": (\d\d0*|\d(\.\d)?) readings a second, as in survey {stored["id"]}\.$", (string)forecast["summary"]![1]!);

        var real = $"--vna {Relay.Url} {Settings} --restart --plan";
        Assert.Contains("an assumed 20 readings a second", (await Ok(real)).Error);
        var path = await PathOfOnlySurvey();
        File.WriteAllText(path, File.ReadAllText(path).Replace("Simulated", "Borrowed"));
        Assert.Contains($"as in survey {stored["id"]}", (await Ok(real)).Error);
        Assert.Contains("an assumed 20 readings a second", (await Ok($"--vna sim:// {Settings} --restart --plan")).Error);
    }

    [Theory]
    [InlineData("--positioner sim://?minElevationDeg=60", "only part of the sphere, so some directions are about 150° from")]
    [InlineData("--positioner sim://?minElevationDeg=0", "about 90° from")]
    [InlineData("--positioner sim://?mount=azimuth", "one elevation, so some directions are about 90° from")]
    [InlineData("--positioner sim://?minElevationDeg=-60", null)]
    [InlineData("--polarization rhcp", "The polarisation has no effect")]
    public async Task The_plan_warns_of_what_the_survey_cannot_see(string arguments, string? warning)
    {
        await Start();
        var plan = await Ok($"{arguments} {Settings} --plan");
        Assert.Equal(warning is not null, plan.Error.Contains("warning"));
        Assert.Contains(warning ?? "", plan.Error);
    }

    [Fact]
    public async Task The_help_offers_no_power_meter() =>
        Assert.DoesNotMatch("power://|sim://power", (await CliResult.Ok("calibrate survey --help")).Out);

    [Fact]
    public async Task On_a_turntable_the_first_axis_of_a_tilted_array_points_at_the_floor()
    {
        await Start("'mounting':{'headingDeg':30,'pitchDeg':20},");
        var plan = await Ok($"--positioner sim://?mount=azimuth {Settings} --plan");
        var down = new Mounting { HeadingDeg = 30, PitchDeg = 20 }.ToDirection(0, -90);
        Assert.All(plan.Rows, row => Assert.Equal(0, Direction.FromAngles(row[0], row[1]).Moved(90, row[2]).AngleToDeg(down), 0.01));
        Assert.Contains(plan.Rows, row => row[2] is > 10 and < 350);
        Assert.Contains("keeps to one elevation", plan.Error);
    }

    [Fact]
    public async Task A_table_that_reaches_everything_never_goes_over_the_pole()
    {
        await Start();
        var plan = await Ok("--positioner sim://?mount=rollOverAzimuth --frequency 2GHz --distance 2 --plan");
        Assert.Equal(50, plan.Rows.Length);
        Assert.All(plan.Rows, row => Assert.Equal(0, row[2]));
        Assert.All(plan.Rows, row => Assert.InRange(row[0], 1, 179));
    }

    [Theory]
    [InlineData($"--vna sim://power {Settings}", "--vna: it measures no phase, which a survey needs; use a network analyser")]
    [InlineData($"--vna sim://power {Settings} --plan", "which a survey needs")]
    [InlineData("--vna sim:// --frequency 2GHz", "--distance: this is missing")]
    [InlineData("--vna sim:// --frequency 2GHz --distance 0.01", "--distance: ")]
    [InlineData(
        "--vna sim:// --frequency 2GHz --distance 2 --budget 77",
        "--budget: 77 readings are too few for 4 directions; give at least 78"
    )]
    [InlineData("--vna sim:// --frequency 2GHz --distance 2 --budget 2000000", "--budget: 2000000 is out of range; use 78 to 1000000")]
    [InlineData($"--vna sim:// {Settings} --directions 3", "--directions: ")]
    [InlineData($"--vna sim:// {Settings} --polarization theta,phi", "--polarization: the configured elements have no polarisation")]
    [InlineData($"--vna sim:// {Settings} --disable-dead", "needs --apply")]
    [InlineData($"--vna sim:// --positioner sim:// {Settings} --by-hand", "--by-hand: a positioner is given too")]
    [InlineData($"--vna sim:// --positioner sim://?mount=azimuth&minAzimuthDeg=0&maxAzimuthDeg=2 {Settings}", "too few directions")]
    [InlineData($"--vna sim:// {Settings} --resume a", "keeps its own settings")]
    [InlineData("--vna sim:// --resume a", "There is no survey")]
    [InlineData("--solve a --budget 100", "does not go with --solve")]
    [InlineData("--delete ../status", "is not a survey's id")]
    public async Task Bad_input_is_refused_before_anything_is_keyed(string arguments, string message)
    {
        await Start();
        var frames = await Frames();
        var result = await Run(arguments);
        Assert.Contains(message, result.Error);
        Assert.Equal((2, frames), (result.ExitCode, await Frames()));
        Assert.Empty(await Stored());
    }
}
