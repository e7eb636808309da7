using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class NoAttenuatorTests
{
    private static readonly SimulatedLinkSettings Switched = new() { RfEnablePin = 5 };
    private static readonly BeamCommand Beam = new() { FrequencyHz = 2e9, Beams = [new Beam { ThetaDeg = 60, PhiDeg = 30 }] };

    [Fact]
    public void The_pin_rises_after_the_first_beam_and_falls_before_the_safe_frame()
    {
        var wiring = Wired(1, Switched, Bank("generic-phase-8"));
        Assert.Equal(["0:A50000000000000000000012", "PinHigh 5"], wiring.Steps(Codes((0, 0x12, 0), (11, 0xA5, 0))));
        Assert.Equal(["PinLow 5", "0:000000000000000000000000"], wiring.Steps([.. wiring.SafeCodes], path: null));
    }

    [Fact]
    public void It_is_refused_unless_every_link_has_the_pin()
    {
        var settings = new HardwareSettings
        {
            Links = new Dictionary<string, LinkSettings> { ["a"] = Switched, ["b"] = new SimulatedLinkSettings() },
            Banks = [Bank("generic-phase-8", elements: "0-5"), Bank("generic-phase-8", elements: "6-11", link: "b")],
        };
        var error = Assert.Throws<InvalidInputException>(() => new Wiring(new AntennaArray(1, 0.05), settings));
        Assert.Equal("links.b", error.Place);
        Assert.Contains("rfEnablePin", error.Problem);
    }

    [Fact]
    public void Attenuators_on_only_some_elements_are_a_mistake() =>
        Assert.Contains(
            "element 11 is not wired to an attenuator",
            Assert
                .Throws<InvalidInputException>(() => Wired(1, Switched, Bank("generic-phase-8"), Bank("generic-attenuator-7", "1", "0-10")))
                .Message
        );

    [Theory]
    [InlineData("generic-phase-6")]
    [InlineData("pe44820")]
    public void The_emulated_chips_follow(string part) => AssertEmulatorsFollow(Wired(1, Switched, Bank(part)));

    [Fact]
    public void It_radiates_only_between_a_beam_and_safe_or_the_end()
    {
        var wiring = Wired(1, Switched, Bank("generic-phase-8"));
        var beam = new BeamSolver(wiring.Array, wiring.Channels).Solve(Beam);
        using var hardware = ArrayHardware.Open(wiring);
        var simulator = hardware.Simulator!;
        AssertSilent(simulator.Drives(2e9));

        hardware.Latch(beam);
        Assert.Equal(0, simulator.Field(2e9).LevelDb(Direction.FromAngles(60, 30)), 0.001);
        hardware.GoSafe();
        AssertSilent(simulator.Drives(2e9));

        hardware.Latch(beam);
        Assert.All(simulator.Drives(2e9), drive => Assert.Equal(1, drive.Magnitude, 1e-12));
        hardware.Dispose();
        AssertSilent(simulator.Drives(2e9));
    }

    [Fact]
    public async Task A_fault_silences_the_other_links_at_once_and_the_failed_one_when_it_is_back()
    {
        var wiring = Wired(1, Switched, Bank("generic-phase-8", elements: "0-5"), Bank("generic-phase-8", elements: "6-11", link: "b"));
        using var hardware = ArrayHardware.Open(wiring);
        var simulator = hardware.Simulator!;
        hardware.Latch(Codes((0, 1, 0), (11, 1, 0)), SignalPath.Transmit);

        simulator.Disconnect("b");
        Assert.Throws<HardwareFaultException>(() => hardware.Latch(Codes((0, 2, 0), (11, 2, 0)), SignalPath.Transmit));
        AssertSilent(simulator.Drives(2e9)[..6]);

        simulator.Reconnect("b");
        await Eventually.True(() => hardware.Status.State == ArrayState.Safe, "the link is back");
        AssertSilent(simulator.Drives(2e9));
    }

    private static void AssertSilent(Complex[] drives) => Assert.All(drives, drive => Assert.Equal(0, drive));
}
