using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Calibration;

public sealed class NullTunerTests
{
    private static readonly AntennaArray Small = new(2, 0.1);
    private static readonly BeamSolver Solver = new(Small);
    private static readonly Direction Axis = Direction.FromAngles(60, 30);
    private static readonly ProbePosition Probe = new(110, 90, 1.5);
    private static readonly BeamCommand Plain = Command(FlawedBench.FrequencyHz, MaxGain(60, 30));
    private static readonly BeamSolution Nulled = Solver.Solve(
        Plain with
        {
            Nulls = [new() { ThetaDeg = 110, PhiDeg = 90 }, new() { ThetaDeg = 70, PhiDeg = 310 }],
        }
    );

    [Theory]
    [InlineData(true, 30)]
    [InlineData(false, 80)]
    public async Task It_deepens_the_null_of_a_flawed_array_within_its_budget_and_holds_the_rest(bool measuresPhase, int budget)
    {
        List<double> depthsDb = [];
        for (var seed = 0; seed < 5; seed++)
        {
            var bench = new FlawedBench(Small, Probe, seed);
            var tuning = await Tune(Nulled, bench.Read, measuresPhase);
            var codes = tuning.Beam.Codes;
            depthsDb.Add(bench.ProbeDb(codes, Axis));

            Assert.True(tuning.IsImproved);
            Assert.Equal(bench.Frames.Count, tuning.Readings);
            Assert.InRange(tuning.Readings, 1, budget);
            Assert.Equal(bench.ProbeDb(Nulled.Codes, Axis), tuning.BeforeDb, 3.0);
            Assert.InRange(tuning.AfterDb, depthsDb[^1] - 4, -52);
            Assert.Equal(bench.FarDb(Nulled.Codes, Axis), bench.FarDb(codes, Axis), 0.2);
            Assert.InRange(tuning.GainChangeDb, -0.2, 0.2);
            Assert.InRange(tuning.Nulls[1].ModelAfterDb, -300, -50);
            Assert.Equal(
                Db(tuning.Beam.Field().At(Probe.Direction).Magnitude / tuning.Beam.Field().At(Axis).Magnitude),
                tuning.FarFieldDb,
                0.2
            );
        }

        Assert.InRange(depthsDb.Order().ElementAt(2), -300, -62);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task It_makes_a_null_in_a_sidelobe_although_an_element_is_dead_unknown_to_it(bool measuresPhase)
    {
        var beam = Solver.Solve(Plain);
        var bench = new FlawedBench(Small, Probe, seed: 7);
        bench.Kill(Enumerable.Range(0, Small.Count).MaxBy(element => Small.PositionsM[element].Dot(Probe.Direction.Unit)));
        var tuning = await Tune(beam, bench.Read, measuresPhase);

        Assert.InRange(bench.ProbeDb(beam.Codes, Axis), -32, -10);
        Assert.InRange(bench.ProbeDb(tuning.Beam.Codes, Axis), -300, -55);
        Assert.InRange(tuning.GainChangeDb, -0.3, 0.3);
    }

    [Theory]
    [InlineData(true, 12)]
    [InlineData(true, 13)]
    [InlineData(false, 24)]
    [InlineData(false, 25)]
    public async Task The_least_budgets_are_kept_to_and_still_help(bool measuresPhase, int budget)
    {
        var bench = new FlawedBench(Small, Probe, seed: 1);
        var tuning = await Tune(Nulled, bench.Read, measuresPhase, budget);

        Assert.InRange(bench.Frames.Count, 1, budget);
        Assert.InRange(bench.ProbeDb(tuning.Beam.Codes, Axis), -300, bench.ProbeDb(Nulled.Codes, Axis) - 6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task In_noise_it_stops_early_and_claims_nothing_under_the_floor(bool measuresPhase)
    {
        var bench = new FlawedBench(Small, Probe, seed: 2) { Noise = 0.05 };
        var tuning = await Tune(Nulled, bench.Read, measuresPhase, budget: 1000);
        var noiseDb = Db(bench.Noise) - bench.FarDb(Nulled.Codes, Axis);

        Assert.InRange(tuning.Readings, 1, 100);
        Assert.Equal(noiseDb, tuning.FloorDb!.Value, 4.0);
        Assert.InRange(tuning.AfterDb, tuning.FloorDb.Value, noiseDb + 6);
        Assert.InRange(bench.ProbeDb(tuning.Beam.Codes, Axis), -300, noiseDb + 3);
    }

    [Fact]
    public async Task A_gain_that_fresh_readings_do_not_bear_out_is_not_kept()
    {
        // An interferer comes on just as the choice is checked.
        var honest = new FlawedBench(Small, Probe, seed: 3);
        var readings = (await Tune(Nulled, honest.Read, measuresPhase: true)).Readings;
        var bench = new FlawedBench(Small, Probe, seed: 3);
        var tuning = await Tune(Nulled, codes => bench.Read(codes) + (bench.Frames.Count > readings - 3 ? 0.01 : 0), measuresPhase: true);

        Assert.False(tuning.IsImproved);
        Assert.Same(Nulled, tuning.Beam);
        Assert.Equal(tuning.BeforeDb, tuning.AfterDb);
    }

    [Fact]
    public async Task A_coarse_meter_is_followed_down_to_its_floor_and_the_result_says_so()
    {
        const double FloorDb = -88;
        var bench = new FlawedBench(Small, Probe, seed: 4);
        Complex Coarse(ChannelCodes[] codes) => Math.Pow(10, Math.Max(FloorDb, Math.Round(Db(bench.Read(codes).Magnitude))) / 20);
        var tuning = await Tune(Nulled, Coarse, measuresPhase: false);
        var floorDb = FloorDb + 60 - bench.FarDb(Nulled.Codes, Axis);

        Assert.True(tuning.IsImproved);
        Assert.True(tuning.IsAtFloor);
        Assert.Equal(floorDb, tuning.AfterDb, 3.0);
        Assert.InRange(bench.ProbeDb(tuning.Beam.Codes, Axis), -300, floorDb + 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Readings_that_are_frozen_or_only_noise_or_a_sweep_late_are_refused(bool measuresPhase)
    {
        async Task<string> Refusal(Func<ChannelCodes[], Complex> read) =>
            (await Assert.ThrowsAsync<InvalidInputException>(() => Tune(Nulled, read, measuresPhase))).Message;

        Assert.Contains("do not follow", await Refusal(_ => 0.5));
        Assert.Contains("do not follow", await Refusal(new FlawedBench(Small, Probe, seed: 5) { Noise = 100 }.Read));
        Assert.Contains("not a number", await Refusal(_ => Complex.NaN));

        var bench = new FlawedBench(Small, Probe, seed: 5);
        var held = bench.Read([.. Nulled.Codes]);
        Complex Late(ChannelCodes[] codes)
        {
            var shown = held;
            held = bench.Read(codes);
            return shown;
        }

        Assert.Contains("a sweep behind", await Refusal(Late));
    }

    [Fact]
    public async Task A_probe_in_the_main_beam_a_stale_beam_and_too_small_a_budget_are_refused_unread()
    {
        AssertRefused("probe", "inside the main beam", () => new NullTuner(Solver, Nulled, new ProbePosition(60, 30)));
        AssertRefused("probe", "inside the main beam", () => new NullTuner(Solver, Nulled, new ProbePosition(80, 30, 2)));
        var other = new BeamSolver(Small, Enumerable.Repeat(IdealChannel(256, sign: 1), Small.Count));
        AssertRefused("beam", "steer it again", () => new NullTuner(other, Nulled, Probe));

        var bench = new FlawedBench(Small, Probe, seed: 0);
        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => Tune(Nulled, bench.Read, measuresPhase: false, budget: 23));
        Assert.Contains("a power meter needs from 24", refusal.Message);
        Assert.Empty(bench.Frames);
    }

    private static Task<NullTuning> Tune(BeamSolution beam, Func<ChannelCodes[], Complex> read, bool measuresPhase, int? budget = null) =>
        new NullTuner(Solver, beam, Probe).TuneAsync(codes => Task.FromResult(read(codes)), measuresPhase, budget);
}
