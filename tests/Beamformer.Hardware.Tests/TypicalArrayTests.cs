using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.TypicalArray;

namespace Beamformer.Hardware.Tests;

public class TypicalArrayTests
{
    private static readonly Direction[] Directions =
    [
        .. Enumerable.Range(0, 100).Select(i => Direction.FromAngles(double.RadiansToDegrees(Math.Acos(0.99 - (0.02 * i))), 137.5 * i)),
    ];

    private static Simulator SimulatorOf(AntennaArray array, SimulationSettings simulation)
    {
        var wiring = Wired(array, simulation);
        return new Simulator(wiring, wiring.Links);
    }

    private static ChannelCodes[] AnyPhases(int count) =>
        [.. Enumerable.Range(0, count).Select(element => new ChannelCodes(element * element * 37 % 256, 0))];

    private static Complex[] Pattern(Simulator simulator, double frequencyHz = FrequencyHz, Polarization polarization = default) =>
        [.. Directions.Select(simulator.FieldOf(AnyPhases(simulator.Errors.Length), frequencyHz, polarization).At)];

    private static double DegreesOf(Complex value) => double.RadiansToDegrees(value.Phase);

    [Fact]
    public void Cables_are_unequal_unless_their_errors_are_given()
    {
        var typical = new SimulationSettings { Realism = Realism.Typical };
        Assert.InRange(Rms(SimulatorOf(Lab, typical).Errors.Select(DegreesOf)), 7, 13);
        Assert.True(typical.DelayErrorNs > 0);
        Assert.All(SimulatorOf(Lab, Quiet).Errors, error => Assert.Equal(Complex.One, error));
        Assert.All(SimulatorOf(Lab, typical with { Realism = Realism.Ideal }).Errors, error => Assert.Equal(Complex.One, error));
    }

    [Fact]
    public void A_seed_is_one_array()
    {
        Assert.Equal(Pattern(SimulatorOf(Small, Quiet)), Pattern(SimulatorOf(Small, Quiet)));
        Assert.InRange(MisfitDb(Pattern(SimulatorOf(Small, Quiet)), Pattern(SimulatorOf(Small, Quiet with { Seed = 2 }))), -25, -3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Chips_share_most_of_their_errors_and_have_a_little_of_their_own(int seed)
    {
        var simulator = SimulatorOf(Small, Quiet with { Seed = seed });
        Complex[] Drives(int phase, int attenuation) =>
            simulator.DrivesOf([.. Enumerable.Repeat(new ChannelCodes(phase, attenuation), 12)], FrequencyHz);
        var nominal = Wired(Small, Quiet).Channels[0];
        var errors = Enumerable
            .Range(0, 256)
            .Select(phase => Drives(phase, 0).Select(drive => drive / nominal.Response(new(phase, 0), FrequencyHz)).ToArray())
            .ToArray();

        var mean = errors.Select(state => state[0]).Aggregate(Complex.Add) / 256;
        Assert.InRange(Rms(errors.Select(state => DegreesOf(state[0] / mean))), 1.5, 6);
        Assert.InRange(Rms(errors.Select(state => 20 * Math.Log10((state[0] / mean).Magnitude))), 0.15, 0.9);
        Assert.InRange(Rms(errors.SelectMany(state => state.Skip(1).Select(other => DegreesOf(other / state[0])))), 0.5, 2);

        // Code 40 is 10 dB.
        Assert.InRange(Drives(0, 40).Zip(Drives(0, 0), (padded, full) => DegreesOf(padded / full)).Average(), 5, 15);
    }

    [Fact]
    public void Each_channel_drifts_by_about_a_degree_over_thousands_of_readings()
    {
        var simulator = SimulatorOf(Lab, Quiet);
        var before = simulator.Drives(FrequencyHz);
        double DriftDegAfter(int readings)
        {
            while (simulator.Readings < readings)
            {
                simulator.CountReading();
            }

            return Rms(simulator.Drives(FrequencyHz).Zip(before, (now, then) => DegreesOf(now / then)));
        }

        Assert.Equal(0, DriftDegAfter(0), 1e-12);
        Assert.InRange(DriftDegAfter(100), 0.01, 0.1);
        Assert.InRange(DriftDegAfter(4000), 0.6, 1.4);
        Assert.InRange(DriftDegAfter(1_000_000), 0.6, 1.4);
    }

    [Fact]
    public void The_antennas_are_not_the_configured_ones_and_change_smoothly_over_the_band()
    {
        var simulator = SimulatorOf(Lab, Quiet);
        Complex[] Errors(double frequencyHz)
        {
            var configured = new Dsp.Patterns.FarField(Lab, frequencyHz, simulator.DrivesOf(AnyPhases(92), frequencyHz));
            Assert.InRange(MisfitDb(Pattern(simulator, frequencyHz), [.. Directions.Select(configured.At)]), -20, -6);
            return [.. Pattern(simulator, frequencyHz).Zip(Directions, (truth, direction) => truth - configured.At(direction))];
        }

        Assert.InRange(MisfitDb(Errors(2e9), Errors(2.001e9)), -80, -35);
        Assert.InRange(MisfitDb(Errors(1.7e9), Errors(2.2e9)), -10, 0);
    }

    [Fact]
    public void A_null_is_filled_in_but_the_beam_stays()
    {
        var wiring = Wired(Lab, Quiet);
        var beam = new BeamSolver(Lab, wiring.Channels).Solve(
            new BeamCommand
            {
                FrequencyHz = FrequencyHz,
                Beams =
                [
                    new Beam
                    {
                        Kind = BeamKind.MaxGain,
                        ThetaDeg = 60,
                        PhiDeg = 30,
                    },
                ],
                Nulls = [new PatternNull { ThetaDeg = 100, PhiDeg = 80 }],
            }
        );
        using var hardware = ArrayHardware.Open(wiring);
        hardware.Latch(beam);
        var truth = hardware.Simulator!.Field(FrequencyHz);
        var (figures, predicted) = (truth.Figures(beam.Aims), beam.Field().Figures(beam.Aims));

        Assert.Equal(predicted.DirectivityDbi, figures.DirectivityDbi, 1.0);
        Assert.InRange(figures.PointingErrorDeg!.Value, 0, 2);
        Assert.InRange(beam.NullDepthsDb(beam.Aims[0])[0], -300, -65);
        Assert.InRange(beam.NullDepthsDb(beam.Aims[0], _ => truth)[0], -50, -20);
    }

    [Fact]
    public void Faults_still_work_and_leave_the_rest_alone()
    {
        var simulator = SimulatorOf(Small, Quiet);
        ChannelCodes[] All(int phase) => [.. Enumerable.Repeat(new ChannelCodes(phase, 0), 12)];
        var expected = simulator.DrivesOf(All(3), FrequencyHz);
        expected[2] = 0;
        expected[5] = simulator.DrivesOf(All(131), FrequencyHz)[5];

        simulator.KillElement(2);
        simulator.StickBit(5, ChannelPart.Phase, bit: 7, high: true);
        Assert.Equal(expected, simulator.DrivesOf(All(3), FrequencyHz));
    }

    [Theory]
    [InlineData(Polarization.Theta)]
    [InlineData(Polarization.Phi)]
    [InlineData(Polarization.Rhcp)]
    public void Imported_patterns_keep_their_polarisation(Polarization polarization)
    {
        var array = Dipoles();
        var truth = Pattern(SimulatorOf(array, Quiet), polarization: polarization);
        var ideal = SimulatorOf(array, new SimulationSettings());
        var opposite = ideal.FieldOf(AnyPhases(12), FrequencyHz, polarization).CrossPolarAt;
        var misfitDb = MisfitDb(truth, Pattern(ideal, polarization: polarization));
        Assert.InRange(misfitDb, -20, -4);
        Assert.InRange(MisfitDb(truth, [.. Directions.Select(opposite)]), misfitDb + 3, 0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    public void Any_positions_will_do_even_with_no_band(int count)
    {
        var array = new AntennaArray([.. Enumerable.Range(0, count).Select(i => new Vector3D(0.06 * (i % 4), 0.06 * (i / 4), 0.06))]);
        var misfitDb = MisfitDb(Pattern(SimulatorOf(array, Quiet)), Pattern(SimulatorOf(array, new SimulationSettings())));
        Assert.InRange(misfitDb, -25, -6);
    }

    [Fact]
    public void A_large_array_is_as_imperfect_as_a_small_one()
    {
        var array = new AntennaArray(9, 0.45) { Band = Band };
        Assert.InRange(MisfitDb(Pattern(SimulatorOf(array, Quiet)), Pattern(SimulatorOf(array, new SimulationSettings()))), -20, -6);
    }
}
