using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;

namespace MyLab;

public class LoopTests
{
    [Fact]
    public void A_steerer_gives_the_codes_of_a_solve()
    {
        var lab = ArrayConfiguration.Load("hw-config/lab-sphere-92.json");
        var solver = new BeamSolver(lab.Array.WithDisabled([7, 40]), lab.Solver.Channels);

        // Solve once. That settles the order and the polarisation, which then stay the same at every frequency.
        var solution = solver.Solve(new BeamCommand { FrequencyHz = 2e9, Beams = [new Beam { ThetaDeg = 60 }] });
        var command = solution.Command with { Beams = solution.Beams };
        solver.Prepare(command, [1.9e9, 2e9], TestContext.Current.CancellationToken);

        var steerer = solver.CreateSteerer();
        var codes = new ChannelCodes[lab.Array.Count];
        for (var phiDeg = 0; phiDeg <= 90; phiDeg++)
        {
            steerer.Steer(command, 1.9e9, Aim.FromAngles(60, phiDeg), codes); // Then: hardware.Latch(codes, command.Path)
        }

        var last = command with { FrequencyHz = 1.9e9, Beams = [command.Beams[0] with { PhiDeg = 90 }] };
        Assert.Equal(solver.Solve(last).Codes, codes);
    }
}
