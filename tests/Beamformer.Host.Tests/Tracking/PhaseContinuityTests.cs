using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests.Tracking;

/// <summary>Every step here is 0.1°, and every phase shifter has 8 bits.</summary>
public sealed class PhaseContinuityTests : TrackingTest
{
    private const string Scalar = "'raisedCosine'";
    private const string Rhcp = "'patch','polarization':'rhcp'";

    [Fact]
    public async Task The_report_has_the_largest_jump_that_the_chips_make_under_two_trackers()
    {
        await using var service = await Serve(LabSphere.Config());
        var api = service.Api;
        var sphere = new LabSphere(await api.Get("array"));
        await api.Ok("PUT", "beam", Json(TwoBeams));
        using var first = Tracker(service, 1);
        using var second = Tracker(service, 2);
        List<Complex[]> fields = [];
        for (var step = 0; step <= 200; step++)
        {
            var elevationDeg = 30 + (0.1 * step);
            await first.Ask($"P 20 {elevationDeg}");
            await second.Ask($"P 200 {elevationDeg}");
            var chips = await api.Codes("simulator/elements");
            fields.Add([sphere.Field(chips, 20, elevationDeg), sphere.Field(chips, 200, elevationDeg)]);
        }

        var largestDeg = fields.Zip(fields.Skip(1)).Max(pair => pair.First.Zip(pair.Second, (one, next) => Degrees(next / one)).Max());
        TestContext.Current.TestOutputHelper!.WriteLine($"{largestDeg:0.000}°");
        Assert.InRange(largestDeg, 0.01, 0.5);

        string Path(int beam, int azimuthDeg) => $"{{'beam':{beam},'points':[{Point(0, azimuthDeg, 30)},{Point(0.2, azimuthDeg, 50)}]}}";
        await api.Ok("PUT", "scan", Json($"{{'track':{{'command':{TwoBeams},'paths':[{Path(1, 20)},{Path(2, 200)}]}}}}"));
        Assert.Equal(largestDeg, (double)(await Ended(api))["phaseJumpMaxDeg"]!, 0.001);
    }

    [Theory]
    [InlineData(Scalar, "'beams':[{}]", 0)]
    [InlineData(Scalar, "'beams':[{'kind':'maxGain'}]", 0)]
    [InlineData(Scalar, "'beams':[{'kind':'phaseOnly'}]", 0)]
    [InlineData(Scalar, "'beams':[{}],'nulls':[{'thetaDeg':60,'phiDeg':10}]", 0)]
    [InlineData(Scalar, "'beams':[{'kind':'phaseOnly'}],'nulls':[{'thetaDeg':60,'phiDeg':10}]", 0)]
    [InlineData(Scalar, "'beams':[{}],'bandwidthHz':1e8", 0)]
    [InlineData(Scalar, "'beams':[{}]", 0, true)]
    [InlineData(Scalar, "'beams':[{}]", 0, false, true)]
    [InlineData(Scalar, "'beams':[{'kind':'maxGain'}]", 0, false, true)]
    [InlineData(Rhcp, "'beams':[{}]", 0)]
    [InlineData(Rhcp, "'beams':[{}]", 2)]
    [InlineData(Rhcp, "'beams':[{}]", 2, true)]
    [InlineData(Rhcp, "'beams':[{'kind':'maxGain'}]", 2)]
    [InlineData(Rhcp, "'beams':[{'kind':'phaseOnly'}]", 2)]
    [InlineData("'patch','polarization':'x'", "'beams':[{'kind':'maxGain'}],'polarization':'theta'", 0)]
    public void The_field_at_the_target_is_steady_over_the_zenith(
        string model,
        string beams,
        double missDeg,
        bool isFitted = false,
        bool hasZone = false
    )
    {
        var setup = ArraySetup.Parse(LabSphere.Config(hasZone ? LabSphere.Ground : "").Replace("\"raisedCosine\"", Json(model)), "test");
        setup = isFitted ? setup.WithDisabled([3, 40]) : setup;
        var points = $"{Point(0, 30, 83.97)},{Point(0.12, 210 + missDeg, 83.97)}";
        var plan = Plan($"{{'track':{{'command':{{'frequencyHz':2e9,{beams}}},'points':[{points}]}}}}", setup);
        var codes = new ChannelCodes[setup.Array.Count];
        List<Complex[]> fields = [];
        var reportedDeg = 0.0;
        for (var step = 0; step < plan.Steps.Count; step++)
        {
            reportedDeg = Math.Max(reportedDeg, plan.Compute(step, codes, TestContext.Current.CancellationToken).Jump?.SizeDeg ?? 0);
            fields.Add(VectorAt(setup, codes, plan.StepAt(step).PointingOf(0).Aim.ToDirection(setup.Array.Mounting)));
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{LargestJumpDeg(fields):0.000}° {reportedDeg:0.000}°");
        Assert.InRange(LargestJumpDeg(fields), 0, 0.5);
        Assert.Equal(LargestJumpDeg(fields), reportedDeg, 0.05);
    }

    [Fact]
    public void A_fitted_beam_that_crosses_the_pole_leaves_anothers_carrier_alone()
    {
        var setup = ArraySetup.Parse(LabSphere.Config().Replace("\"raisedCosine\"", Json(Rhcp)), "test").WithDisabled([3, 40]);
        var command = "{'frequencyHz':2e9,'beams':[{},{'azimuthDeg':100,'elevationDeg':30}]}";
        var plan = Plan($"{{'track':{{'command':{command},'points':[{Point(0, 30, 87.97)},{Point(0.04, 212, 87.97)}]}}}}", setup);
        var codes = new ChannelCodes[setup.Array.Count];
        List<Complex[]> fields = [];
        for (var step = 0; step < plan.Steps.Count; step++)
        {
            plan.Compute(step, codes, TestContext.Current.CancellationToken);
            fields.Add(VectorAt(setup, codes, setup.Array.Mounting.ToDirection(100, 30)));
        }

        Assert.InRange(LargestJumpDeg(fields), 0, 0.5);
    }

    [Fact]
    public async Task A_tracker_keeps_a_circular_carrier_steady_past_the_zenith()
    {
        await using var service = await Serve(LabSphere.Config().Replace("\"raisedCosine\"", Json(Rhcp)));
        var setup = service.Controller.Snapshot.Setup;
        await service.Api.Steer(1, 0);
        using var tracker = Tracker(service, 1);
        List<Complex[]> fields = [];
        foreach (var (azimuthDeg, elevationDeg) in new[] { (30, 89.8), (40, 89.9), (0, 90), (200, 89.9), (210, 89.8) })
        {
            await tracker.Ask($"P {azimuthDeg} {elevationDeg}");
            ChannelCodes[] codes =
            [
                .. (await service.Api.Codes("simulator/elements")).Select(chip => new ChannelCodes(chip.Phase, chip.Attenuation)),
            ];
            fields.Add(VectorAt(setup, codes, setup.Array.Mounting.ToDirection(azimuthDeg, elevationDeg)));
        }

        Assert.InRange(LargestJumpDeg(fields), 0, 0.5);
    }

    [Fact]
    public void Delay_lines_with_a_period_to_spare_keep_the_carrier()
    {
        var array = new AntennaArray(3, 0.15);
        var solver = new BeamSolver(
            array,
            Enumerable.Repeat(new Channel(StateTable.DelaySteps(1024, 2e-12), StateTable.LossSteps(128, 0.25)), 92)
        );
        List<Complex[]> fields = [];
        for (var thetaDeg = 40.0; thetaDeg < 50; thetaDeg += 0.1)
        {
            var beam = new Beam
            {
                Kind = BeamKind.MaxGain,
                ThetaDeg = thetaDeg,
                PhiDeg = 20,
            };
            var solution = solver.Solve(
                new BeamCommand
                {
                    FrequencyHz = 2e9,
                    BandwidthHz = 5e8,
                    Beams = [beam],
                }
            );
            fields.Add([solution.Field().At(Direction.FromAngles(thetaDeg, 20))]);
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{LargestJumpDeg(fields):0.000}°");
        Assert.InRange(LargestJumpDeg(fields), 0, 0.5);
    }

    private static double Degrees(Complex ratio) => Math.Abs(double.RadiansToDegrees(ratio.Phase));

    private static double LargestJumpDeg(List<Complex[]> fields) =>
        fields
            .Zip(fields.Skip(1))
            .Max(pair => Degrees(pair.First.Zip(pair.Second, (one, next) => next * Complex.Conjugate(one)).Aggregate(Complex.Add)));

    /// <summary>Ludwig's x and y components, whose unit vectors hardly turn near the zenith.</summary>
    private static Complex[] VectorAt(ArraySetup setup, ChannelCodes[] codes, Direction target) =>
        [
            .. new[] { Polarization.X, Polarization.Y }.Select(polarization =>
                setup
                    .Array.Response(target, 2e9, polarization)
                    .Zip(setup.Solver.DrivesOf(codes, 2e9), Complex.Multiply)
                    .Aggregate(Complex.Add)
            ),
        ];
}
