namespace Beamformer.Host.Tests.Instruments;

public sealed class TurntableTests : IAsyncDisposable
{
    private const string Tilted = """ "headingDeg": 30, "pitchDeg": 20 """;
    private const string UpperHalf = "sim://?minElevationDeg=0";

    private readonly Lab _lab = new();

    public ValueTask DisposeAsync() => _lab.DisposeAsync();

    [Theory]
    [InlineData("sim://?mount=azimuth&maxAzimuthDeg=180", "--az 40 --el 0", "azimuth")]
    [InlineData("sim://?mount=rollOverAzimuth&minAzimuthDeg=0&maxAzimuthDeg=180", "--theta 60 --phi 30", "theta")]
    [InlineData("sim://?mount=rollOverAzimuth&maxAzimuthDeg=180&minElevationDeg=0", "--theta 60 --phi 30 --cut cross", "cross")]
    public async Task An_array_that_turns_is_calibrated_and_cut(string table, string beam, string cut)
    {
        await _lab.Start(Tilted);
        await _lab.Calibrate("sim://", table);
        Assert.Equal(37, (await _lab.Cut($"--vna sim:// --positioner {table} --step 10 {beam}")).Rows.Length);
        Assert.Equal(cut, (string)(await _lab.Api.Get("measurement"))["pattern"]!["cut"]!);
    }

    [Fact]
    public async Task A_wrong_sign_mirrors_the_cut()
    {
        await _lab.Start();
        await _lab.Calibrate("sim://");
        var cut = await _lab.Ok(
            "calibrate pattern --vna sim:// --positioner sim://?mount=azimuth&azimuthSign=-1 --frequency 2GHz --az 40 --el 0 --step 10"
        );
        Assert.Equal(-80, cut.Rows.MaxBy(row => row[1])![0]);
        Assert.Contains("the positioner's signs", cut.Error);
    }

    [Theory]
    [InlineData("measure --probe 125,135 --out RUN", "It does reach 90,135")]
    [InlineData("pattern --probe 125,135", "It does reach 90,135")]
    [InlineData("pattern --theta 60 --span 120", "only -60° to 30°")]
    [InlineData("pattern --theta 120 --cut azimuth", "reaches none")]
    public async Task A_path_beyond_the_limits_is_refused_before_anything_is_keyed(string job, string advice)
    {
        await _lab.Start();
        var frames = await _lab.Frames();
        var result = await _lab.Run(
            $"calibrate {job.Replace("RUN", _lab.PathOf("run"))} --vna sim:// --positioner {UpperHalf} --frequency 2GHz"
        );
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(advice, result.Error);
        Assert.Equal(frames, await _lab.Frames());
    }

    [Fact]
    public async Task A_sequence_is_checked_to_its_end_before_it_begins()
    {
        await _lab.Start();
        static string Run(int thetaDeg) =>
            $$"""{ "calibration": { "probe": { "thetaDeg": {{thetaDeg}}, "phiDeg": 0 }, "frequenciesHz": [2e9] } }""";
        var (_, problem) = await _lab.Api.Send(
            "PUT",
            "measurement",
            $$"""{ "instrument": "sim://", "positioner": "{{UpperHalf}}", "sequence": [{{Run(55)}}, {{Run(125)}}] }"""
        );
        Assert.Equal("sequence[1].calibration.probe", (string)problem["place"]!);
        Assert.Empty((await _lab.Api.Get("readings"))["runs"]!.AsArray());
    }

    [Fact]
    public async Task A_cut_that_stops_gives_the_points_that_it_got()
    {
        var sweeps = 0;
        using var vna = new MockShell(frequencyHz => ++sweeps > 10 ? double.NaN : _lab.S21(frequencyHz));
        await _lab.Start("", $"nanovna://{vna.Path}");
        var plot = _lab.PathOf("cut.png");
        var result = await _lab.Run($"calibrate pattern --vna usb --positioner sim:// --frequency 2GHz --span 100 --step 10 --plot {plot}");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("after 9 of 11", result.Error);
        Assert.Equal([-50, -40, -30, -20, -10, 0, 10, 20, 30], result.Rows.Select(row => row[0]));
        Assert.True(File.Exists(plot));
    }

    [Fact]
    public async Task A_rotator_that_stops_short_names_the_cure_and_the_cure_works()
    {
        await _lab.Start();
        var measure =
            $"calibrate measure --vna sim:// --probe 80,0 --frequency 2GHz --out {_lab.PathOf("run")} --positioner sim://?shortDeg=1";
        Assert.Matches("1° away.*raise toleranceDeg", (await _lab.Run(measure)).Error);
        await _lab.Ok($"{measure}&toleranceDeg=1.5");
    }
}
