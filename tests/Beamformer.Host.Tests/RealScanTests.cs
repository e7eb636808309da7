using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control.Scans;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

/// <summary>Long scans of arrays that need a fit, and the bounds on a rehearsal.</summary>
public class RealScanTests
{
    private const string Circle = "'phiDeg':{'from':0,'to':359,'step':0.1}";
    private const string Nulled = "{'frequencyHz':2e9,'beams':[{'thetaDeg':30}],'nulls':[{'thetaDeg':120}]}";
    private const string Pass = "'points':[{'timeS':0,'azimuthDeg':10,'elevationDeg':20},{'timeS':60,'azimuthDeg':170,'elevationDeg':55}]";

    private static readonly ArraySetup Ideal = ArraySetup.Load(null);
    private static readonly ArraySetup Patches = With("'element':{'model':'patch','polarization':'rhcp'},'disabled':[18,61]");

    [Theory]
    [InlineData($"'sweep':{{'command':CMD,{Circle},'frequencyHz':{{'from':1.9e9,'to':2.1e9,'step':1e8}}}}")]
    [InlineData($"'sweep':{{'command':CMD,{Circle},'frequencyHz':{{'from':1.9e9,'to':2e9,'step':1e8}},'holdLevel':false}}")]
    [InlineData("'hops':{'command':CMD,'frequenciesHz':[HOPS]}")]
    [InlineData($"'track':{{'command':CMD,{Pass}}}")]
    public void A_long_scan_of_fitted_beams_has_the_codes_of_Solve_and_allocates_nothing(string scan)
    {
        var hops = string.Join(',', Enumerable.Range(0, 5000).Select(hop => 1.9e9 + (hop * hop % 7 * 1e7)));
        var plan = Plan(scan.Replace("HOPS", hops), Patches);
        Assert.True(plan.Steps.Count > 4096);

        var codes = new ChannelCodes[92];
        var made = Patches.Solver.PlansMade;
        foreach (var step in new[] { 1, 2, 3, 4500, plan.Steps.Count - 1 })
        {
            plan.Compute(step, codes, TestContext.Current.CancellationToken);
            Assert.Equal(Patches.Solver.Solve(plan.StepAt(step).ToCommand()).Codes, codes);
        }

        Assert.Equal(made, Patches.Solver.PlansMade);
        Assert.Equal(0, BytesFor(plan, 4000, 100));
    }

    [Fact]
    public void A_long_list_may_have_several_fitted_frequencies()
    {
        var steps = Enumerable
            .Range(0, 4200)
            .Select(step => $"{{'frequencyHz':{2 + (step % 2 / 10.0)}e9,'beams':[{{'thetaDeg':{step % 170}}}]}}");
        var plan = Plan($"'steps':[{string.Join(',', steps)}]", Patches);
        var codes = new ChannelCodes[92];
        plan.Compute(4199, codes, TestContext.Current.CancellationToken);
        Assert.Equal(Patches.Solver.Solve(plan.StepAt(4199).ToCommand()).Codes, codes);
        Assert.Equal(0, BytesFor(plan, 4100, 100));
    }

    [Fact]
    public void More_fitted_frequencies_than_can_be_kept_are_refused()
    {
        var sweep = "'sweep':{'command':CMD,'frequencyHz':{'from':1.9e9,'to':2e9,'step':1e4}}";
        Assert.Contains("too many to keep ready", Assert.Throws<InvalidInputException>(() => Plan(sweep, Patches)).Problem);
    }

    [Fact]
    public void Preparing_stops_when_it_is_cancelled()
    {
        var setup = With("'disabled':[3]");
        using var cancellation = new CancellationTokenSource();
        HashSet<double> begunHz = [];
        setup.Solver.Fitting += (_, progress) =>
        {
            begunHz.Add(progress.FrequencyHz);
            cancellation.Cancel();
        };
        var hops = "'hops':{'command':CMD,'frequenciesHz':[1.8e9,1.9e9,2e9]}";
        Assert.ThrowsAny<OperationCanceledException>(() => PlanWith(hops, setup, TimeProvider.System, cancellation.Token));
        Assert.Single(begunHz);
    }

    [Fact]
    public void A_stretch_inside_a_zone_allocates_nothing_and_ends_where_the_zone_does()
    {
        var setup = With("'disabled':[]", "'keepOut':[{'name':'ground','belowElevationDeg':0,'maxDb':-20}],");
        var command = "{'frequencyHz':2e9,'beams':[{}]}";
        var plan = Plan($"'whenBlocked':'blank','sweep':{{'command':{command},'elevationDeg':{{'from':-60,'to':60,'step':0.01}}}}", setup);
        var codes = new ChannelCodes[92];
        Assert.Equal(0, BytesFor(plan, 100, 1000));
        Assert.Equal(
            new Blockage(true, "keep-out zone \"ground\""),
            plan.Compute(5000, codes, TestContext.Current.CancellationToken).Blockage
        );
        Assert.Equal(setup.Wiring.SafeCodes, codes);

        Assert.Null(plan.Compute(11_000, codes, TestContext.Current.CancellationToken).Blockage);
        Assert.Equal(setup.Solver.Solve(plan.StepAt(11_000).ToCommand()).Codes, codes);
    }

    [Theory]
    [InlineData(",'dwellUs':20000", 4, false)]
    [InlineData(",'startAt':'2030-01-01T00:00:02Z'", 1, true)]
    public void A_slow_rehearsal_is_cut_short_and_says_so(string timing, double allowanceS, bool fallsBehind)
    {
        var clock = new SlowClock();
        var plan = PlanWith($"'sweep':{{'command':{Nulled},{Circle}}}{timing}", Ideal, clock, TestContext.Current.CancellationToken);
        Assert.InRange(clock.Elapsed.TotalSeconds, 0.75 * allowanceS, allowanceS + 0.1);
        Assert.Contains(plan.BeamWarnings, warning => warning.Contains("of the 3591 steps were tried"));
        Assert.Equal(
            fallsBehind,
            plan.BeamWarnings.Any(warning => warning.Contains("about 10000 µs") && warning.Contains("dwell of 1000 µs"))
        );

        var codes = new ChannelCodes[92];
        foreach (var step in new[] { 0, 1, 200, 3590 })
        {
            plan.Compute(step, codes, TestContext.Current.CancellationToken);
            Assert.Equal(Ideal.Solver.Solve(plan.StepAt(step).ToCommand()).Codes, codes);
        }
    }

    [Theory]
    [InlineData("'search':{'command':CMD,'points':1000},'dwellUs':20000")]
    [InlineData($"'sweep':{{'command':{Nulled},'phiDeg':{{'from':0,'to':359,'step':1}}}}")]
    [InlineData($"'steps':[{Nulled},{Nulled}],'repeat':0")]
    public void Slow_steps_get_no_warning_if_they_fit_the_dwell_or_are_all_made_beforehand(string scan) =>
        Assert.Empty(PlanWith(scan, Ideal, new SlowClock(), TestContext.Current.CancellationToken).BeamWarnings);

    private static ArraySetup With(string arrayKeys, string otherKeys = "") =>
        ArraySetup.Parse(
            Expand(
                $"{{'version':1,'band':{{'minHz':1.7e9,'maxHz':2.2e9}},'array':{{'radiusM':0.15,'subdivisions':3,{arrayKeys}}},{otherKeys}"
                    + "'links':{'sim':{'kind':'simulated'}},"
                    + "'banks':[{'link':'sim','parts':['generic-phase-8','generic-attenuator-7'],'elements':'all'}]}"
            ),
            "test"
        );

    private static ScanPlan Plan(string keys, ArraySetup setup) => PlanWith(keys, setup, TimeProvider.System, default);

    private static ScanPlan PlanWith(string keys, ArraySetup setup, TimeProvider time, CancellationToken cancellation)
    {
        using var hardware = ArrayHardware.Open(setup.Wiring);
        return new(new JsonInput(Expand($"{{{keys}}}"), "scan").Read<ScanRequest>(), setup, new LinkLimits(hardware), time, cancellation);
    }

    private static long BytesFor(ScanPlan plan, int first, int count)
    {
        var codes = new ChannelCodes[92];
        return Allocations.Steady(() =>
        {
            for (var step = first; step < first + count; step++)
            {
                plan.Compute(step, codes, default);
            }
        });
    }

    /// <summary>Each look at it takes 10 ms.</summary>
    private sealed class SlowClock : TimeProvider
    {
        public TimeSpan Elapsed { get; private set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => (Elapsed += TimeSpan.FromMilliseconds(10)).Ticks;

        public override DateTimeOffset GetUtcNow() => new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero) + Elapsed;
    }
}
