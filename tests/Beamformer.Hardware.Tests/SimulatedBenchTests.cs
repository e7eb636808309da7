using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Hardware.Instruments.Simulation;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Tests;

public class SimulatedBenchTests
{
    private static readonly AntennaArray Sphere = new(1, 0.1) { Mounting = new() { HeadingDeg = 30 } };
    private static readonly SimulationSettings Quiet = new() { NoiseDb = -300, PhaseErrorDeg = 90 };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static Simulator SimulatorWith(SimulationSettings simulation)
    {
        using var hardware = ArrayHardware.Open(new Wiring(Sphere, new HardwareSettings { Simulation = simulation }));
        return hardware.Simulator!;
    }

    private static async Task<Complex[]> Read(SimulationSettings simulation, string scheme = "pna", double? distanceM = null, int count = 1)
    {
        using var bench = new SimulatedBench(Sphere, SimulatorWith(simulation), TimeProvider.System) { ProbeDistanceM = distanceM };
        await using var receiver = Receivers.Create(scheme == "power" ? bench.PowerMeterUrl : $"{scheme}://127.0.0.1:{bench.AnalyserPort}");
        await receiver.ConnectAsync(Token);
        await receiver.TuneAsync(2e9, Token);
        var readings = new Complex[count];
        for (var i = 0; i < count; i++)
        {
            readings[i] = await receiver.ReadAsync(Token);
        }

        return readings;
    }

    [Theory]
    [InlineData("pna", null)]
    [InlineData("ena", null)]
    [InlineData("znb", null)]
    [InlineData("librevna", null)]
    [InlineData("power", null)]
    [InlineData("pna", 0.3)]
    public async Task Every_dialect_reads_the_field_at_the_probe(string scheme, double? distanceM)
    {
        // The ratio of two readings is free of the unknown gain.
        var other = Quiet with { DeadElements = [0, 2] };
        var ratio = (await Read(Quiet, scheme, distanceM))[0] / (await Read(other, scheme, distanceM))[0];
        var expected = Field(Quiet) / Field(other);
        Assert.InRange((ratio - (scheme == "power" ? expected.Magnitude : expected)).Magnitude, 0, 1e-5);

        Complex Field(SimulationSettings simulation) =>
            SimulatorWith(simulation)
                .Drives(2e9)
                .Zip(Sphere.PositionsM, (drive, positionM) =>
                {
                    var ray = new Vector3D(0, 0, distanceM ?? 1e6) - positionM;
                    var gain = (1 + (ray.Dot(positionM) / ray.Length / positionM.Length)) / 2;
                    return drive * Complex.FromPolarCoordinates(gain / ray.Length, -Math.Tau * 2e9 * ray.Length / 299_792_458);
                })
                .Aggregate(Complex.Add);
    }

    [Fact]
    public async Task Noise_has_the_level_that_was_asked_for_and_follows_the_seed()
    {
        // Element 0 faces the probe with g = 1 + cos 0 = 2, at its safe loss of 31.75 dB.
        var one = Quiet with { DeadElements = [.. Enumerable.Range(1, 11)] };
        var signal = (await Read(one))[0];
        var noisy = await Read(one with { NoiseDb = -20 }, count: 400);
        Assert.Equal(-20 + 31.75 - 6.02, 10 * Math.Log10(noisy.Average(reading => Math.Pow(((reading / signal) - 1).Magnitude, 2))), 0.7);
        Assert.Equal(noisy[..3], await Read(one with { NoiseDb = -20 }, count: 3));
    }

    [Theory]
    [InlineData(300, -40)]
    [InlineData(120, 90)]
    public async Task The_positioner_moves_the_probe_through_the_mounting(double azimuthDeg, double elevationDeg)
    {
        using var bench = new SimulatedBench(Sphere, SimulatorWith(Quiet), TimeProvider.System) { Probe = Direction.FromAngles(90, 0) };
        using var positioner = await Positioner.ConnectAsync(bench.PositionerUrl, Sphere.Mounting, Token);
        await positioner.MoveAsync(Sphere.Mounting.ToDirection(azimuthDeg, elevationDeg), Token);
        Assert.Equal(0, bench.Probe.AngleToDeg(Direction.FromAngles(90 - elevationDeg, 120 - azimuthDeg)), 1e-6);
    }

    [Theory]
    [InlineData("SENS1:SWE:TYPE CW;TRIG:SOUR IMM;SENS1:AVER:STAT OFF", "SENS1:SWE:MODE SING", true)]
    [InlineData("TRIG:SOUR IMM;SENS1:AVER:STAT OFF", "SENS1:SWE:MODE SING", false)]
    [InlineData("SENS1:SWE:TYPE CW;SENS1:AVER:STAT OFF", "SENS1:SWE:MODE SING", false)]
    [InlineData("SENS1:SWE:TYPE CW;TRIG:SOUR IMM", "SENS1:SWE:MODE SING", false)]
    [InlineData("VNA:SWEEP FREQUENCY;VNA:FREQ:ZERO;VNA:ACQ:AVG 1", "VNA:ACQ:RUN", true)]
    [InlineData("VNA:SWEEP FREQUENCY;VNA:FREQ:ZERO;VNA:ACQ:AVG 1", "VNA:ACQ:SINGLE TRUE", false)]
    public void An_untidy_analyser_misleads_a_driver_that_forgets_anything(string setup, string trigger, bool isRight)
    {
        var sweeps = 0;
        var analyser = new SimulatedAnalyser(frequencyHz => new Complex(++sweeps, frequencyHz)) { Habits = new() { IsLeftUntidy = true } };
        var reply = analyser.Answer($"{setup};SENS1:SWE:POIN 1;FREQ 1000;{trigger};{trigger};CALC1:DATA? SDATA");
        Assert.Equal(isRight, reply == "2,1000");
    }

    [Fact]
    public void Stuck_bits_and_wrong_signs_change_the_drives_and_not_the_codes()
    {
        var simulator = SimulatorWith(
            new()
            {
                StuckBits =
                [
                    new()
                    {
                        Element = 1,
                        Part = ChannelPart.Phase,
                        Bit = 7,
                        High = true,
                    },
                    new()
                    {
                        Element = 2,
                        Part = ChannelPart.Attenuation,
                        Bit = 0,
                    },
                ],
                WrongSignElements = "3-4",
            }
        );
        var drives = simulator.DrivesOf([.. Enumerable.Repeat(new ChannelCodes(32, 1), 12)], 2e9);
        Assert.Equal(0, (drives[1] + drives[0]).Magnitude, 1e-12);
        Assert.Equal(1, drives[2].Magnitude, 1e-12);
        Assert.Equal(0, (drives[3] - Complex.Conjugate(drives[0])).Magnitude, 1e-12);
        Assert.All(simulator.Codes(), codes => Assert.Equal(new(0, 127), codes));
    }

    [Fact]
    public void A_delay_turns_the_phase_with_frequency_and_leaves_the_other_errors_alone()
    {
        var simulator = SimulatorWith(Quiet with { DelayErrorNs = 2 });
        Assert.Equal(SimulatorWith(Quiet).Errors.ToArray(), simulator.Errors.ToArray());
        var delaysNs = simulator.Drives(2e9).Zip(simulator.Drives(2.001e9), (low, high) => (low / high).Phase / Math.Tau * 1e3);
        Assert.InRange(Math.Sqrt(delaysNs.Average(delay => delay * delay)), 1, 3);
    }

    [Fact]
    public void A_bit_that_the_part_lacks_is_refused() =>
        Assert.Equal(
            "simulation.stuckBits[0].bit",
            Assert
                .Throws<InvalidInputException>(() =>
                    SimulatorWith(
                        new()
                        {
                            StuckBits =
                            [
                                new()
                                {
                                    Element = 0,
                                    Part = ChannelPart.Attenuation,
                                    Bit = 7,
                                },
                            ],
                        }
                    )
                )
                .Place
        );
}
