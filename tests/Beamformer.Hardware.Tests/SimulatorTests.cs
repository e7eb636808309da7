using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Tests;

public class SimulatorTests
{
    private static Simulator SimulatorWith(SimulationSettings simulation)
    {
        using var hardware = ArrayHardware.Open(new Wiring(new AntennaArray(20, 1), new HardwareSettings { Simulation = simulation }));
        return hardware.Simulator!;
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    [Fact]
    public void The_emulated_chips_form_the_order_5_beam_in_1000_directions()
    {
        var array = new AntennaArray(3, 0.15);
        var wiring = new Wiring(array);
        var solver = new BeamSolver(array, wiring.Channels);
        using var hardware = ArrayHardware.Open(wiring);
        double lowestDbi = 99,
            highestDbi = 0,
            worstErrorDeg = 0;
        for (var i = 0; i < 1000; i++)
        {
            // A golden-angle spiral from pole to pole.
            var (thetaDeg, phiDeg) = (double.RadiansToDegrees(Math.Acos(1 - (i / 499.5))), i * 137.50776405);
            var beam = solver.Solve(
                new BeamCommand
                {
                    FrequencyHz = 2e9,
                    Beams =
                    [
                        new Beam
                        {
                            ThetaDeg = thetaDeg,
                            PhiDeg = phiDeg,
                            Order = 5,
                        },
                    ],
                }
            );
            hardware.Latch(beam);
            var figures = beam.FieldOf(hardware.Simulator!.Drives(2e9), 2e9).Figures();
            (lowestDbi, highestDbi) = (Math.Min(lowestDbi, figures.DirectivityDbi), Math.Max(highestDbi, figures.DirectivityDbi));
            var peak = Direction.FromAngles(figures.PeakThetaDeg, figures.PeakPhiDeg);
            worstErrorDeg = Math.Max(worstErrorDeg, peak.AngleToDeg(Direction.FromAngles(thetaDeg, phiDeg)));
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{lowestDbi:0.000} to {highestDbi:0.000} dBi, pointing within {worstErrorDeg:0.000}°"
        );
        Assert.InRange(lowestDbi, 15.36, 15.76);
        Assert.InRange(highestDbi, 15.36, 15.76);
        Assert.InRange(worstErrorDeg, 0, 1);
    }

    [Fact]
    public void Errors_have_the_spread_that_was_asked_for_and_follow_the_seed()
    {
        var settings = new SimulationSettings
        {
            Seed = 7,
            GainErrorDb = 1.5,
            PhaseErrorDeg = 20,
        };
        var errors = SimulatorWith(settings).Errors.ToArray();
        Assert.Equal(1.5, Rms(errors.Select(error => 20 * Math.Log10(error.Magnitude))), 0.06);
        Assert.Equal(20, Rms(errors.Select(error => double.RadiansToDegrees(error.Phase))), 0.8);
        Assert.Equal(errors, SimulatorWith(settings).Errors);
        Assert.NotEqual(errors[0], SimulatorWith(settings with { Seed = 8 }).Errors[0]);
    }

    [Fact]
    public void A_dead_element_latches_its_codes_and_radiates_nothing()
    {
        var simulator = SimulatorWith(new SimulationSettings { DeadElements = [3] });
        Assert.Equal(new(0, 127), simulator.Codes()[3]);
        Assert.Equal(0, simulator.Drives(2e9)[3].Magnitude);
        Assert.Equal(Math.Pow(10, -31.75 / 20), simulator.Drives(2e9)[4].Real, 1e-12);
    }

    [Fact]
    public void Chips_power_up_in_random_states_and_the_first_frame_sets_them_all()
    {
        var wiring = Rig.Wired(Rig.Bank("pe44820"), Rig.Bank("pe43705", "1-2") with { ClockGated = true });
        Assert.True(new Simulator(wiring, wiring.Links).Codes().Distinct().Count() > 10);
        using var hardware = ArrayHardware.Open(wiring);
        Assert.All(hardware.Simulator!.Codes(), codes => Assert.Equal(new(0, 127), codes));
    }
}
