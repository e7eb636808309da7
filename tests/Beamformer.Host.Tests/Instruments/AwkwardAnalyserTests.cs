using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Beamformer.Host.Tests.Instruments;

public sealed class AwkwardAnalyserTests : IAsyncDisposable
{
    private const string Settings =
        "FREQ?;SENS1:FREQ:SPAN?;SENS1:SWE:POIN?;SENS1:SWE:TYPE?;SENS1:AVER:STAT?;VNA:ACQ:AVG?;TRIG:SOUR?;INIT:CONT?;UNIT:POW?";
    private const string Untidy = "1000000000;500000000;201;SEGM;1;16;EXT;1;W";

    private readonly Lab _lab = new();

    public ValueTask DisposeAsync() => _lab.DisposeAsync();

    [Theory]
    [InlineData("pna")]
    [InlineData("ena")]
    [InlineData("znb")]
    [InlineData("librevna")]
    [InlineData("power")]
    public async Task One_that_was_left_untidy_calibrates_and_cuts_and_is_left_so_again(string dialect)
    {
        await _lab.Start();
        await _lab.Calibrate($"sim://{dialect}?left=untidy");
        await _lab.Cut($"--vna sim://{dialect}?left=untidy --theta 60 --step 10");
        Assert.Equal(Untidy, _lab.AskAnalyser(Settings));
    }

    [Fact]
    public async Task Its_settings_are_put_back_after_safe_too()
    {
        await _lab.Start();
        const string Long =
            """{ "probe": { "thetaDeg": 5, "phiDeg": 0 }, "frequenciesHz": [1.7e9, 1.8e9, 1.9e9, 2e9, 2.1e9], "method": "bits" }""";
        await _lab.Api.Ok(
            "PUT",
            "measurement",
            $$"""{ "instrument": "sim://?left=untidy", "positioner": "sim://?speedDegPerS=0.01", "calibration": {{Long}} }"""
        );
        Assert.NotEqual(Untidy, _lab.AskAnalyser(Settings));
        Assert.Contains("in use", (await _lab.Run("instrument try --vna sim://")).Error);
        await _lab.Api.Ok("POST", "safe");
        await Eventually.True(async () => !(bool)(await _lab.Api.Get("measurement"))["running"]!, "the measurement ends");
        Assert.Equal(Untidy, _lab.AskAnalyser(Settings));
    }

    [Theory]
    [InlineData("pna")]
    [InlineData("ena")]
    [InlineData("znb")]
    [InlineData("librevna")]
    [InlineData("power")]
    public async Task One_that_stops_at_its_top_frequency_gives_no_reading(string dialect)
    {
        await _lab.Start();
        var result = await _lab.Run(
            $"calibrate measure --vna sim://{dialect}?maxHz=1.8e9 --probe 0,0 --frequency 2GHz --out {_lab.PathOf("run")}"
        );
        Assert.Matches("after 0 of .*tuned to 2 GHz, but is at 1.8 GHz", result.Error);
    }

    [Theory]
    [InlineData("sim://?staleSweeps=1")]
    [InlineData("sim://librevna?staleSweeps=4")]
    [InlineData("sim://?staleSweeps=1000000")]
    [InlineData("sim://power?staleSweeps=1")]
    [InlineData("sim://power?staleSweeps=1000000")]
    public async Task Stale_readings_are_refused_and_none_is_kept_to_resume_from(string instrument)
    {
        await _lab.Start();
        var file = _lab.PathOf("run");
        var measured = await _lab.Run($"calibrate measure --vna {instrument} --probe 0,0 --frequency 2GHz --out {file}");
        Assert.Matches("after 0 of .*repeats its reading", measured.Error);
        Assert.InRange(File.ReadAllLines(file).Length, 0, 1);
        Assert.Equal(0, (int)(await _lab.Api.Get("readings"))["runs"]![0]!["done"]!);

        var cut = await _lab.Run($"calibrate pattern --vna {instrument} --frequency 2GHz --step 15");
        Assert.Equal((1, ""), (cut.ExitCode, cut.Out));
        Assert.Contains("repeats its reading", cut.Error);
    }

    [Fact]
    public async Task One_that_freezes_late_has_its_readings_taken_out_of_the_users_file()
    {
        var file = _lab.PathOf("run");
        var sweeps = 0;
        using var vna = new MockShell(_ =>
        {
            SpinWait.SpinUntil(() => sweeps != 40 || new FileInfo(file).Length > 0, Eventually.Patience);
            return Math.Min(++sweeps, 41);
        });
        await _lab.Start("", $"nanovna://{vna.Path}?timeoutMs=180000");
        Assert.Contains(
            "repeats its reading",
            (await _lab.Run($"calibrate measure --vna usb --probe 0,0 --frequency 2GHz --out {file}")).Error
        );
        Assert.StartsWith("{", Assert.Single(File.ReadAllLines(file)));
    }

    [Fact]
    public async Task One_that_is_a_sweep_behind_is_refused_and_a_run_is_not_resumed_with_another()
    {
        var (held, sweeps) = (System.Numerics.Complex.One, 0);
        using var vna = new MockShell(frequencyHz =>
        {
            (var shown, held) = (held, _lab.S21(frequencyHz));
            return ++sweeps == 10 ? double.NaN : shown;
        });
        await _lab.Start("", $"nanovna://{vna.Path}");
        var measure = $"calibrate measure --probe 0,0 --frequency 2GHz --out {_lab.PathOf("run")} --vna";
        Assert.Contains("after 8 of", (await _lab.Run($"{measure} usb")).Error);
        Assert.Contains("begun with another instrument, Board: NanoVNA-H", (await _lab.Run($"{measure} sim://")).Error);
        Assert.Matches("after 0 of .*a sweep behind", (await _lab.Run($"{measure} usb --overwrite")).Error);
    }

    [Fact]
    public async Task A_level_cut_is_refused_and_a_trial_notices_stale_sweeps()
    {
        var sweeps = 0;
        using var vna = new MockShell(_ => 0.5 + (1e-5 * sweeps++));
        await _lab.Start("", $"nanovna://{vna.Path}");
        Assert.Contains(
            "repeats its reading",
            (await _lab.Run("calibrate pattern --vna usb --probe 90,0 --frequency 2GHz --step 20")).Error
        );
        Assert.Contains("5 readings repeat", (await _lab.Ok("instrument try --vna sim://?staleSweeps=1")).Error);
    }

    [Theory]
    [InlineData("Copper Mountain")]
    [InlineData("FieldFox")]
    [InlineData("Siglent")]
    public async Task The_manuals_recipes_calibrate_and_cut(string maker)
    {
        await _lab.Start();
        using var analyser = new MockScpiAnalyser(maker, _lab.S21);
        var before = analyser.Settings.ToDictionary();
        var recipe = Regex
            .Match(File.ReadAllText(Repository.PathOf("docs/instruments.md")), $"// {maker}.*\n.*\"(scpi://.*)\"")
            .Groups[1]
            .Value;
        var url = Regex.Replace(recipe, "//[^?]*", $"//127.0.0.1:{analyser.Port}");
        await _lab.Calibrate(url);
        await _lab.Cut($"--vna {url} --positioner sim:// --theta 60 --step 10");
        Assert.Equal(before, analyser.Settings.ToDictionary());
    }

    [Fact]
    public async Task A_trial_gives_the_noise_and_the_limits_and_latches_nothing()
    {
        await _lab.Start();
        await _lab.Api.Steer(0, 0);
        var frames = await _lab.Frames();
        var report = JsonNode.Parse(
            (await _lab.Ok("instrument try --vna sim:// --positioner sim://?minElevationDeg=0 --readings 400 --json")).Out
        )!;
        var readings = Enumerable.Range(0, 400).Select(_ => _lab.S21(1.95e9)).ToArray();
        var mean = readings.Aggregate((a, b) => a + b) / 400;
        Assert.Equal(20 * Math.Log10(mean.Magnitude), (double)report["instrument"]!["levelDb"]!, 0.1);
        Assert.Equal(
            10 * Math.Log10(readings.Average(one => Math.Pow((one - mean).Magnitude, 2))),
            (double)report["instrument"]!["noiseDb"]!,
            1.0
        );
        Assert.Equal(0, (double)report["positioner"]!["limits"]!["minElevationDeg"]!);
        Assert.Matches(
            @"Simulated analyser(.|\n)*power only, at 2 GHz(.|\n)*dBm RMS\nRate +\d",
            (await _lab.Ok("instrument try --vna sim://power --frequency 2GHz")).Out
        );
        Assert.Equal((frames, "active"), (await _lab.Frames(), await _lab.Api.State()));
    }
}
