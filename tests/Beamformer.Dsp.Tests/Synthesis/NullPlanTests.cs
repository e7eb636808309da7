using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Synthesis;

public class NullPlanTests
{
    private static BeamCommand Nulled(double? widthDeg = null, double? bandwidthHz = null) =>
        Command(2e9, MaxGain(40, 30)) with
        {
            Nulls =
            [
                new PatternNull
                {
                    ThetaDeg = 110,
                    PhiDeg = 200,
                    WidthDeg = widthDeg,
                    BandwidthHz = bandwidthHz,
                },
            ],
        };

    [Theory]
    [InlineData(null, null)]
    [InlineData(10.0, null)]
    [InlineData(null, 5e7)]
    public void Equal_nulls_share_a_plan_and_earlier_steps_leave_no_trace(double? widthDeg, double? bandwidthHz)
    {
        var solver = new BeamSolver(LabArray);
        var expected = solver.Solve(Nulled(widthDeg, bandwidthHz)).Codes;
        var steerer = solver.CreateSteerer();
        var codes = new ChannelCodes[LabArray.Count];
        steerer.Steer(Nulled(20, 1e8), codes);
        var made = solver.PlansMade;

        steerer.Steer(Nulled(widthDeg, bandwidthHz), codes);

        Assert.Equal(made, solver.PlansMade);
        Assert.Equal(expected.ToArray(), codes);
        var command = Nulled(widthDeg, bandwidthHz);
        var step = 0;
        Assert.Equal(0, Allocations.Steady(() => steerer.Steer(command, 2e9, Aim.FromAngles(30, 20 * step++), codes)));
    }

    /// <summary>Errors of 1 % leave a null about 55 dB down, and plain rounding to 6 bits about 45.</summary>
    [Fact]
    public void The_search_goes_well_under_what_a_calibration_leaves_and_no_further()
    {
        double MedianDepthDb(double uncertainty)
        {
            var channel = IdealChannel(64) with { Calibration = new ChannelCalibration([(2e9, 0, 0)]) { Uncertainty = uncertainty } };
            var solver = new BeamSolver(LabArray, Enumerable.Repeat(channel, LabArray.Count));
            var beams = Enumerable.Range(0, 15).Select(index => solver.Solve(Nulled() with { Beams = [MaxGain(40, 24 * index)] }));
            var depthsDb = beams.Select(beam =>
                Db((beam.Field().At(Direction.FromAngles(110, 200)) / beam.Field().At(beam.Aims[0])).Magnitude)
            );
            return depthsDb.Order().ElementAt(7);
        }

        var exactDb = MedianDepthDb(uncertainty: 0);
        Assert.InRange(exactDb, -200, -95);
        Assert.InRange(MedianDepthDb(uncertainty: 0.01), exactDb + 6, -68);
    }
}
