using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Hardware.Instruments.Simulation;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.TypicalArray;

namespace Beamformer.Hardware.Tests;

public class TypicalBenchTests
{
    private static readonly Rotation Room = Rotation.FromAngles(70, 40);
    private static readonly ProbePlace Far = new(Room.Axis, Room);

    private static readonly ChannelCodes[][] Frames =
    [
        .. Enumerable
            .Range(0, 24)
            .Select(seed => new Random(seed))
            .Select(random => Enumerable.Range(0, 12).Select(_ => new ChannelCodes(random.Next(256), 0)).ToArray()),
    ];

    private static Complex[] Readings(AntennaArray array, SimulationSettings simulation, ProbePlace probe)
    {
        using var hardware = ArrayHardware.Open(Wired(array, simulation));
        var range = new SimulatedRange(hardware.Simulator!);
        return Array.ConvertAll(Frames, codes =>
        {
            hardware.Latch(codes, SignalPath.Transmit);
            return range.Read(FrequencyHz, probe);
        });
    }

    [Theory]
    [InlineData(false, Polarization.Theta)]
    [InlineData(true, Polarization.Theta)]
    [InlineData(true, Polarization.Phi)]
    public void The_bench_reads_the_true_field_but_for_the_room(bool isImported, Polarization polarization)
    {
        var array = isImported ? Dipoles() : Small;
        var settings = Quiet with
        {
            SwappedElements =
            [
                [2, 3],
            ],
        };
        var readings = Readings(array, settings, Far with { Polarization = polarization });
        double MisfitWith(SimulationSettings simulation)
        {
            using var hardware = ArrayHardware.Open(Wired(array, simulation));
            return MisfitDb(
                readings,
                [.. Frames.Select(codes => hardware.Simulator!.FieldOf(codes, FrequencyHz, polarization).At(Far.Direction))]
            );
        }

        Assert.InRange(MisfitWith(settings), -40, -19);
        Assert.InRange(MisfitWith(settings with { Realism = Realism.Ideal }), MisfitWith(settings) + 3, 0);
    }

    [Fact]
    public void Readings_follow_the_seed_and_a_distant_probe_is_in_the_far_field()
    {
        var far = Readings(Small, Quiet, Far);
        Assert.Equal(far, Readings(Small, Quiet, Far));
        Assert.InRange(MisfitDb(far, Readings(Small, Quiet, Far with { DistanceM = 1e4 })), -300, -70);
        Assert.InRange(MisfitDb(far, Readings(Small, Quiet, Far with { DistanceM = 0.5 })), -30, -10);
    }

    [Fact]
    public void The_same_direction_reads_differently_when_the_room_is_turned_about_it()
    {
        var turned = Far with { Room = Rotation.FromAngles(70, 40, 90) };
        Assert.InRange(MisfitDb(Readings(Small, Quiet, Far), Readings(Small, Quiet, turned)), -35, -15);
        Assert.Equal(Readings(Small, new SimulationSettings(), Far), Readings(Small, new SimulationSettings(), turned));
    }

    [Fact]
    public void With_every_element_dead_a_leak_remains_and_drifts()
    {
        var leak = Readings(Small, Quiet with { DeadElements = [.. Enumerable.Range(0, 12)] }, Far);

        // The cables lose 35 to 45 dB.
        Assert.InRange(20 * Math.Log10(leak[0].Magnitude), -86, -64);
        Assert.InRange(((leak[^1] / leak[0]) - 1).Magnitude, 1e-7, 2e-3);
    }

    [Theory]
    [InlineData("Azimuth", "P 0 0", "P 70 0")]
    [InlineData("RollOverAzimuth", "P 0 0", "P 0 70")]
    [InlineData("RollOverAzimuth", "P 50 20", "P -20 20")]
    public void A_turntable_turns_the_whole_room_about_its_axis(string mount, string from, string to)
    {
        var habits = new PositionerHabits { Mount = Enum.Parse<MountKind>(mount) };
        var positioner = new SimulatedPositioner(new Mounting { HeadingDeg = 30, PitchDeg = 40 }, TimeProvider.System) { Habits = habits };
        Rotation RoomAfter(string move)
        {
            Assert.Equal("RPRT 0", positioner.Answer(move));
            Assert.Equal(0, positioner.Room.Axis.AngleToDeg(positioner.Probe), 1e-9);
            return positioner.Room;
        }

        // A rotation's trace is 1 + 2·cos of its angle.
        var turn = RoomAfter(from).Inverse * RoomAfter(to);
        Direction[] axes = [Direction.FromAngles(90, 0), Direction.FromAngles(90, 90), Direction.FromAngles(0, 0)];
        Assert.Equal(1 + (2 * double.CosPi(70.0 / 180)), axes.Sum(axis => turn.Apply(axis).Unit.Dot(axis.Unit)), 1e-9);
    }
}
