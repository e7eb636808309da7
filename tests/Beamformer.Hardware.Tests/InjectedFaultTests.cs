using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Tests;

public sealed class InjectedFaultTests : IDisposable
{
    private static readonly AntennaArray Sphere = new(subdivisions: 1, radiusM: 0.05);

    private readonly Wiring _wiring = new(
        Sphere,
        new HardwareSettings
        {
            Simulation = new SimulationSettings
            {
                GainErrorDb = 1,
                PhaseErrorDeg = 20,
                DelayErrorNs = 1,
                DeadElements = [9],
            },
        }
    );

    private readonly ArrayHardware _hardware;

    public InjectedFaultTests()
    {
        _hardware = ArrayHardware.Open(_wiring);
        _hardware.Latch([.. Enumerable.Repeat(new ChannelCodes(0, 0), 12)], SignalPath.Transmit);
    }

    private Simulator Simulator => _hardware.Simulator!;

    public void Dispose() => _hardware.Dispose();

    [Fact]
    public void Faults_change_only_their_elements_and_a_repair_keeps_the_configured_ones()
    {
        var before = Simulator.Drives(2e9);
        Simulator.KillElement(2);
        Simulator.StickBit(5, ChannelPart.Phase, bit: 7, high: true);

        var after = Simulator.Drives(2e9);
        Assert.Equal([2, 5], Enumerable.Range(0, 12).Where(element => after[element] != before[element]));
        Assert.Equal(0, after[2].Magnitude);
        Assert.Equal(0, (after[5] + before[5]).Magnitude, 1e-9);
        Assert.Equal(_hardware.Status.Codes, Simulator.Codes());

        Simulator.StickBit(5, ChannelPart.Phase, bit: 7, high: false);
        Assert.Equal(before[5], Simulator.Drives(2e9)[5]);

        Simulator.RepairElements();
        Assert.Equal(before, Simulator.Drives(2e9));
        Assert.Equal(0, before[9].Magnitude);
    }

    [Fact]
    public void A_fault_that_cannot_exist_is_refused_and_changes_nothing()
    {
        var before = Simulator.Drives(2e9);
        Assert.Equal("element", Assert.Throws<InvalidInputException>(() => Simulator.KillElement(12)).Place);
        Assert.Equal("element", Assert.Throws<InvalidInputException>(() => Simulator.StickBit(-1, ChannelPart.Phase, 0, true)).Place);
        Assert.Equal("bit", Assert.Throws<InvalidInputException>(() => Simulator.StickBit(0, ChannelPart.Attenuation, 7, true)).Place);
        Assert.Equal(before, Simulator.Drives(2e9));
    }

    [Fact]
    public void The_field_is_that_of_the_drives_on_the_scale_of_full_drive()
    {
        var beam = new BeamSolver(Sphere, _wiring.Channels).Solve(
            new BeamCommand { FrequencyHz = 2e9, Beams = [new Beam { ThetaDeg = 60, PhiDeg = 30 }] }
        );
        _hardware.Latch(beam);
        var direction = Direction.FromAngles(70, 10);
        var expected = beam.FieldOf(Simulator.Drives(1.9e9), 1.9e9).At(direction) / beam.FullDriveWeight;
        Assert.Equal(0, (Simulator.Field(1.9e9).At(direction) - expected).Magnitude, 1e-12);
    }
}
