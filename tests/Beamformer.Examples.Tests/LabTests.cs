using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Settings;

namespace MyLab;

public class LabTests
{
    [Fact]
    public void The_array_steers_and_its_faults_show()
    {
        // The file that the service takes. This one has a single link, named "sim".
        var lab = ArrayConfiguration.Load("hw-config/lab-sphere-92.json");
        using var hardware = ArrayHardware.Open(lab.Wiring, simulate: true); // Safe now, and again when disposed.
        var simulator = hardware.Simulator!;

        // Steer, and read what the emulated chips radiate.
        var command = new BeamCommand
        {
            FrequencyHz = 2e9,
            Beams =
            [
                new Beam
                {
                    ThetaDeg = 60,
                    PhiDeg = 30,
                    Order = 5,
                },
            ],
        };
        var beam = lab.Solver.Solve(command);
        hardware.Latch(beam);
        var target = Direction.FromAngles(60, 30);
        var healthy = simulator.Field(2e9);
        Assert.Equal(15.5, healthy.DirectivityDbi(target), 0.1);

        // Break two elements while the beam is on.
        var strongest = Enumerable.Range(0, lab.Array.Count).OrderByDescending(n => beam.Weights[n].Magnitude).ToArray();
        simulator.KillElement(strongest[0]);
        simulator.StickBit(strongest[1], ChannelPart.Attenuation, bit: 6, high: true);
        Assert.True(simulator.Field(2e9).LevelDb(target) < healthy.LevelDb(target) - 1);
        simulator.RepairElements();
        Assert.Equal(healthy.At(target), simulator.Field(2e9).At(target));

        // Unplug the link. The host finds out when it next sends.
        simulator.Disconnect("sim");
        Assert.Throws<HardwareFaultException>(() => hardware.GoSafe());
        Assert.Equal(ArrayState.Faulted, hardware.Status.State);

        // It reconnects by itself, and comes back safe.
        simulator.Reconnect("sim");
        Assert.True(SpinWait.SpinUntil(() => hardware.Status.State == ArrayState.Safe, TimeSpan.FromMinutes(1)));
        Assert.True(simulator.Field(2e9).LevelDb(target) < -30);
    }
}
