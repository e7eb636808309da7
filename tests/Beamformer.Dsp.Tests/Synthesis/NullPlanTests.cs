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
    }
}
