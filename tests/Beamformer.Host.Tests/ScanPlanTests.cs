using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Tests;

/// <summary>In the JSON here, ' stands for a quote and CMD for a plain pencil.</summary>
public sealed class ScanPlanTests : IDisposable
{
    private static readonly ArraySetup Setup = ArraySetup.Load(null);

    private readonly ArrayHardware _hardware = ArrayHardware.Open(Setup.Wiring);

    public static string Expand(string shorthand) =>
        shorthand.Replace("CMD", "{'frequencyHz':2e9,'beams':[{'thetaDeg':60}]}").Replace('\'', '"');

    public void Dispose() => _hardware.Dispose();

    [Theory]
    [InlineData(0, 0.3, 0.1, 4, 0.3)]
    [InlineData(0, 359, 1, 360, 359)]
    [InlineData(0, 10, 4, 3, 8)]
    [InlineData(10, 0, 2.5, 5, 0)]
    [InlineData(10, 0, -2.5, 5, 0)]
    [InlineData(5, 5, 1, 1, 5)]
    [InlineData(0, 359.9, 1e-7, 3_599_000_001, 359.9)]
    public void A_range_includes_its_end_despite_rounding(double from, double to, double step, long count, double last)
    {
        var axis = SweepAxis.Of(new SweepRange(from, to, step), "");
        Assert.Equal((count, from, last), (axis.Count, axis[0], axis[count - 1]));
    }

    [Fact]
    public void A_raster_runs_frequency_fastest_and_holds_its_level()
    {
        var plan = Plan(
            "{'sweep':{'command':CMD,'thetaDeg':{'from':20,'to':10,'step':10},'phiDeg':{'from':0,'to':5,'step':5},'frequencyHz':{'from':1.8e9,'to':1.9e9,'step':1e8}}}"
        );
        Assert.Equal(
            [
                (20, 0, 1.8e9),
                (20, 0, 1.9e9),
                (20, 5, 1.8e9),
                (20, 5, 1.9e9),
                (10, 0, 1.8e9),
                (10, 0, 1.9e9),
                (10, 5, 1.8e9),
                (10, 5, 1.9e9),
            ],
            Commands(plan).Select(command => ((int)command.Beams[0].ThetaDeg!, (int)command.Beams[0].PhiDeg!, command.FrequencyHz))
        );
        Assert.All(Commands(plan), command => Assert.Equal(new FrequencyBand(1.8e9, 1.9e9), command.HoldLevel));
    }

    [Theory]
    [InlineData("{'sweep':{'command':CMD,'frequencyHz':{'from':2.2e9,'to':1.7e9,'step':1e5},'holdLevel':false}}", false)]
    [InlineData("{'hops':{'command':CMD,'frequenciesHz':[1.7e9,2.2e9,1.7e9,1.71e9,2.2e9],'holdLevel':false}}", false)]
    [InlineData("{'hops':{'command':CMD,'frequenciesHz':[2.2e9,1.7e9,2e9]}}", true)]
    public void Each_frequency_gets_the_codes_of_the_plain_command(string json, bool isHeld)
    {
        var plan = Plan(json);
        var codes = new ChannelCodes[Setup.Array.Count];
        for (var index = 0; index < plan.Steps.Count; index++)
        {
            var step = plan.Steps[index];
            plan.Compute(index, codes, TestContext.Current.CancellationToken);
            var plain = new BeamCommand
            {
                FrequencyHz = step.FrequencyHz,
                Beams = [new() { ThetaDeg = 60 }],
                HoldLevel = isHeld ? new(1.7e9, 2.2e9) : null,
            };
            Assert.True(Setup.Solver.Solve(plain).Codes.SequenceEqual(codes), $"step {index}");
        }

        Assert.Equal(isHeld, Commands(plan).DistinctBy(command => command.Beams[0].Order).Count() == 1);
    }

    [Fact]
    public void A_search_leaves_no_gaps_and_no_crowds()
    {
        var plan = Plan("{'search':{'command':CMD,'points':400}}");
        var points = Enumerable.Range(0, 400).Select(index => plan.Steps[index].Pointing!.Value.OnOwnSphere).ToArray();

        // 400 equal areas are 10.2° across.
        Assert.All(points, point => Assert.InRange(points.Where(other => other != point).Min(point.AngleToDeg), 8.5, 11));
    }

    [Fact]
    public void A_track_follows_great_circles_and_ends_on_its_last_point()
    {
        var plan = Plan(
            "{'dwellUs':250000,'track':{'command':CMD,'points':[{'timeS':10,'azimuthDeg':350,'elevationDeg':0},"
                + "{'timeS':11,'azimuthDeg':10,'elevationDeg':0},{'timeS':11.5,'azimuthDeg':10,'elevationDeg':80},{'timeS':12.1,'azimuthDeg':190,'elevationDeg':76}]}}"
        );
        Assert.Equal(
            [(350, 0), (355, 0), (0, 0), (5, 0), (10, 0), (10, 40), (10, 80), (-1, 90), (190, 80), (190, 76)],
            Commands(plan)
                .Select(command => command.Beams[0])
                .Select(beam =>
                    (beam.ElevationDeg > 89.999 ? -1 : Math.Round(beam.AzimuthDeg!.Value, 6) % 360, Math.Round(beam.ElevationDeg!.Value, 6))
                )
        );
    }

    [Theory]
    [InlineData("{}", "the scan has nothing to do")]
    [InlineData("{'steps':[CMD],'search':{'command':CMD,'points':3}}", "search: the scan has steps already")]
    [InlineData("{'steps':[]}", "steps: there are 0")]
    [InlineData("{'steps':[CMD,{'frequencyHz':9e9,'beams':[{}]}]}", "steps[1].frequencyHz: 9 GHz is outside")]
    [InlineData("{'steps':[CMD,{'frequencyHz':2e9,'beams':[{},{'phaseDeg':180}]},CMD]}", "steps[1].beams: the weights are all zero")]
    [InlineData("{'steps':[CMD],'dwellUs':19}", "dwellUs: 19 µs is too short for these links; the shortest possible is 20 µs")]
    [InlineData("{'steps':[CMD],'repeat':-1}", "repeat: -1 is out of range")]
    [InlineData("{'steps':[CMD],'trigger':true}", "trigger: no link has")]
    [InlineData("{'steps':[CMD],'stored':true}", "stored: no link can store")]
    [InlineData("{'steps':[CMD],'startAt':'2001-01-01T00:00:00Z'}", "startAt: the first step would be")]
    [InlineData("{'steps':[CMD],'startAt':'01/02/2031'}", "startAt: \"01/02/2031\" is not a time")]
    [InlineData("{'sweep':{'command':CMD}}", "sweep: nothing is swept")]
    [InlineData("{'sweep':{'command':CMD,'phiDeg':{'from':0,'to':9,'step':0}}}", "sweep.phiDeg.step: a step of 0")]
    [InlineData("{'sweep':{'command':CMD,'phiDeg':{'from':0,'to':9,'step':-1}}}", "sweep.phiDeg.step: it is negative")]
    [InlineData("{'sweep':{'command':CMD,'phiDeg':{'from':0,'to':9,'step':1e-300}}}", "sweep.phiDeg.step: this makes over")]
    [InlineData("{'sweep':{'command':CMD,'thetaDeg':{'from':0,'to':181,'step':1}}}", "sweep.thetaDeg.to: 181 is out of range")]
    [InlineData(
        "{'sweep':{'command':CMD,'azimuthDeg':{'from':0,'to':9,'step':1}}}",
        "sweep: the sweep and its command give the direction in different terms"
    )]
    [InlineData("{'sweep':{'command':CMD,'frequencyHz':{'from':2e9,'to':3e9,'step':1e8}}}", "sweep.frequencyHz.to: 3 GHz is outside")]
    [InlineData(
        "{'sweep':{'command':{'frequencyHz':2e9,'beams':[{},{'thetaDeg':37,'phaseDeg':180}]},'thetaDeg':{'from':0,'to':180,'step':0.5}}}",
        "sweep.command.beams: at step 74 (θ 37°"
    )]
    [InlineData("{'hops':{'command':CMD,'frequenciesHz':[2e9,2]}}", "hops.frequenciesHz[1]: 2 Hz is outside")]
    [InlineData(
        "{'hops':{'command':{'frequencyHz':2e9,'beams':[{}],'holdLevel':{'minHz':1.9e9,'maxHz':2e9}},'frequenciesHz':[2e9,2.1e9,2e9]}}",
        "hops.command.holdLevel: "
    )]
    [InlineData("{'search':{'command':CMD,'points':0}}", "search.points: 0 is out of range")]
    [InlineData(
        "{'track':{'command':CMD,'points':[{'timeS':1,'thetaDeg':0,'phiDeg':0},{'timeS':1,'thetaDeg':1,'phiDeg':0}]}}",
        "track.points[1].timeS: this is not after"
    )]
    [InlineData(
        "{'track':{'command':CMD,'points':[{'timeS':0,'thetaDeg':0,'phiDeg':0},{'timeS':1,'thetaDeg':180,'phiDeg':0}]}}",
        "track.points[1]: it is opposite"
    )]
    [InlineData(
        "{'track':{'command':CMD,'points':[{'timeS':0,'thetaDeg':0},{'timeS':1}]}}",
        "track.points[0]: a point needs one whole direction"
    )]
    public void A_refusal_names_the_place(string json, string message) =>
        Assert.StartsWith(message, Assert.Throws<InvalidInputException>(() => Plan(json)).Message);

    [Theory]
    [InlineData("'steps':[CMD,{'frequencyHz':1.8e9,'beams':[{'kind':'phaseMode','l':2},{'kind':'maxGain'}]}],'repeat':N")]
    [InlineData("'sweep':{'command':CMD,'phiDeg':{'from':0,'to':N,'step':1},'frequencyHz':{'from':1.7e9,'to':2.2e9,'step':5e8}}")]
    [InlineData("'hops':{'command':CMD,'frequenciesHz':[1.7e9,2.2e9],'holdLevel':false},'repeat':N")]
    [InlineData("'search':{'command':CMD,'points':N}")]
    [InlineData(
        "'track':{'command':CMD,'points':[{'timeS':0,'azimuthDeg':0,'elevationDeg':0},{'timeS':Ne-4,'azimuthDeg':90,'elevationDeg':5}]}"
    )]
    [InlineData("'search':{'command':{'frequencyHz':1e10,'beams':[{}]},'points':2},'stored':true,'repeat':N", "xband-42-adar1000.json")]
    [InlineData("'search':{'command':CMD,'points':N}", "paper-3612.json")]
    public void A_step_allocates_nothing(string json, string file = "lab-sphere-92.json")
    {
        var setup = ArraySetup.Load(Repository.PathOf($"hw-config/{file}"));
        using var hardware = ArrayHardware.Open(setup.Wiring, simulate: true);
        var codes = new Dsp.Quantization.ChannelCodes[setup.Array.Count];
        long BytesFor(int length)
        {
            var text = Expand($"{{{json},'dwellUs':100}}").Replace("N", $"{length}");
            var plan = Plan(setup.File.Band.Contains(2e9) ? text : text.Replace("2e9", $"{setup.File.Band.MinHz}"), setup, hardware);
            return Allocations.Steady(() =>
            {
                var run = RunToEnd(plan, hardware);
                Assert.True(run.Log.Count == plan.TotalSteps && !run.IsRunning);

                // The producer's share, which it does on a thread of its own.
                for (var step = 0; step < plan.TotalSteps; step++)
                {
                    plan.Compute(step, codes, default);
                }
            });
        }

        Assert.Equal(BytesFor(10), BytesFor(300));
    }

    [Fact]
    public void Ten_million_steps_take_no_more_memory_than_ten()
    {
        long BytesFor(string to) =>
            Allocations.Steady(() => Plan($"{{'sweep':{{'command':CMD,'phiDeg':{{'from':1,'to':{to},'step':1}}}}}}"));
        Assert.InRange(BytesFor("1e7"), 0, BytesFor("1e1") + 20_000);
    }

    [Fact]
    public void A_fault_that_heals_between_steps_still_ends_the_scan()
    {
        var run = RunOf(Plan("{'steps':[CMD]}"), _hardware, new Doorbell());
        _hardware.GoSafe();
        run.Continue();
        Assert.Equal((ScanOutcome.Failed, 0, ArrayState.Safe), (run.Report.Outcome, run.Report.StepsDone, _hardware.Status.State));
    }

    [Fact]
    public void The_histogram_gives_quantiles_to_a_percent_and_never_under()
    {
        var histogram = new LatenessHistogram();
        Assert.Equal(0, histogram.QuantileUs(0.99));
        for (var step = 1; step <= 100_000; step++)
        {
            histogram.Add(step);
        }

        Assert.All([0.001, 0.003, 0.5, 0.99], fraction =>
            Assert.InRange(histogram.QuantileUs(fraction), 1e5 * fraction, (1.01e5 * fraction) + 1)
        );
        histogram.Add(1e18);
        Assert.Equal(1e18, histogram.MaxUs);
    }

    [Fact]
    public void The_log_says_which_steps_it_has_lost()
    {
        var run = RunToEnd(Plan("{'steps':[CMD]}"), _hardware);
        for (var step = 1; step < StepLog.Capacity + 10; step++)
        {
            run.Log.Add(new StepTimes(step, step, step));
        }

        var lines = string.Concat(ScanLogCsv.Pieces(run, 3)).TrimEnd().Split('\n');
        Assert.StartsWith("# Steps 3 to 9 are lost", lines[1]);
        Assert.Equal(("10", StepLog.Capacity + 2, 10), (lines[2].Split(',')[0], lines.Length, run.Log.Read(3).Times[0].DueAt));
    }

    private static IEnumerable<BeamCommand> Commands(ScanPlan plan) =>
        Enumerable.Range(0, (int)plan.Steps.Count).Select(index => plan.Steps[index].ToCommand());

    private static ScanPlan Plan(string json, ArraySetup setup, ArrayHardware hardware) =>
        new(new JsonInput(Expand(json), "scan").Read<ScanRequest>(), setup, new LinkLimits(hardware), TimeProvider.System, default);

    private static ScanRun RunOf(ScanPlan plan, ArrayHardware hardware, Doorbell bell)
    {
        var label = new Commanded("test", DateTimeOffset.UtcNow) { Scan = plan };
        return new ScanRun(
            null,
            new StepProducer(plan),
            label,
            new FrameGate(hardware, plan.Setup),
            TimeProvider.System,
            bell,
            new ChangeSignal()
        );
    }

    /// <summary>As the control thread does it.</summary>
    private static ScanRun RunToEnd(ScanPlan plan, ArrayHardware hardware)
    {
        var bell = new Doorbell();
        var run = RunOf(plan, hardware, bell);
        for (run.Continue(); run.IsRunning; run.Continue())
        {
            bell.Wait();
            bell.Reset();
        }

        return run;
    }

    private ScanPlan Plan(string json) => Plan(json, Setup, _hardware);
}
