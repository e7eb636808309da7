using Beamformer.Dsp.Quantization;
using CsCheck;

namespace Beamformer.Dsp.Tests.Quantization;

public class QuantizerTests
{
    [Theory]
    [InlineData(-1, -90, -3, 16, 12)]
    [InlineData(-1, 90, 0, 48, 0)]
    [InlineData(1, 90, -3.1, 16, 12)]
    [InlineData(-1, 2, -3.15, 0, 13)]
    [InlineData(-1, 179, 5, 32, 0)]
    [InlineData(-1, -179, -80, 32, 127)]
    [InlineData(-1, 77, -300, 0, 127)]
    public void Ideal_parts_round_in_degrees_and_decibels(int sign, double phaseDeg, double gainDb, int phaseCode, int attenuationCode) =>
        Assert.Equal(new ChannelCodes(phaseCode, attenuationCode), Nearest(IdealChannel(64, sign), Units.Phasor(gainDb, phaseDeg)));

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void Ideal_parts_match_brute_force(int sign) => AnyDrive.ForAll(drive => AssertBest(IdealChannel(32, sign), drive));

    [Theory]
    [InlineData(-11.25)]
    [InlineData(11.25)]
    [InlineData(-13)] // More than a turn.
    [InlineData(-6)] // Half a turn.
    public void Parts_with_ripple_and_cross_effects_match_brute_force(double stepDeg) =>
        Gen.Select(AnyComplex.Array[32], AnyComplex.Array[64], AnyDrive)
            .ForAll(sample =>
            {
                var (shifter, attenuator, drive) = sample;
                AssertBest(
                    new Channel(
                        StateTable.Fixed(32, state =>
                            Units.Phasor(-0.7 + (0.7 * shifter[state].Real), (state * stepDeg) + (4 * shifter[state].Imaginary))
                        ),
                        StateTable.Fixed(64, state =>
                            Units.Phasor((-0.5 * state) + (0.3 * attenuator[state].Real), (0.6 * state) + (3 * attenuator[state].Imaginary))
                        )
                    ),
                    drive
                );
            });

    [Fact]
    public void A_weight_under_the_attenuators_range_keeps_its_phase()
    {
        var lossyAt90 = StateTable.Fixed(64, state => Units.Phasor(state == 16 ? -1.5 : 0, -5.625 * state));
        Assert.Equal(new ChannelCodes(8, 127), Nearest(new Channel(lossyAt90, StateTable.LossSteps(128, 0.25)), Units.Phasor(-100, -45)));
    }

    [Fact]
    public void Each_element_uses_its_own_table_at_the_commands_frequency()
    {
        var delayLine = new Channel(
            new StateTable(256, (state, hz) => Units.Phasor(0, -state * hz / 1e9)),
            StateTable.LossSteps(256, 0.25)
        );
        var solver = new BeamSolver(
            LabArray,
            Enumerable.Range(0, 92).Select(element => element % 2 == 0 ? delayLine : IdealChannel(256, 1))
        );
        var solution = solver.Solve(Command(2e9, Pencil(5)));
        Assert.All(solution.Weights.Zip(solver.DrivesOf(solution.Codes, 2e9)), pair =>
            AssertNear(pair.First / solution.FullDriveWeight, pair.Second, 0.026)
        );
    }

    private static Gen<Complex> AnyDrive => Gen.Select(Uniform(-30, -0.5), Uniform(-180, 180), Units.Phasor);

    private static ChannelCodes Nearest(Channel channel, Complex drive) => new Quantizer([channel], 1e9).Nearest([4 * drive], 4)[0];

    private static void AssertBest(Channel channel, Complex drive)
    {
        double Miss(ChannelCodes codes) => Complex.Log(channel.Response(codes, 1e9) / drive).Magnitude;
        var least = Enumerable
            .Range(0, channel.Phase.Count)
            .Min(phase => Enumerable.Range(0, channel.Attenuation.Count).Min(loss => Miss(new(phase, loss))));
        Assert.Equal(least, Miss(Nearest(channel, drive)), 1e-9);
    }
}
