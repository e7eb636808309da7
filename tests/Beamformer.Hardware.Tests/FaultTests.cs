using Beamformer.Dsp.Synthesis;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class FaultTests
{
    private const string Both = "generic-phase-8 generic-attenuator-7";

    private static readonly Wiring TwoLinks = Wired(Bank(Both, "0", "0-5"), Bank(Both, "0", "6-11", "b"));

    [Theory]
    [InlineData("a", 6)]
    [InlineData("b", 0)]
    public async Task A_failed_link_makes_the_others_safe_and_comes_back_safe(string link, int firstReachable)
    {
        var random = new Random(1);
        using var hardware = ArrayHardware.Open(TwoLinks);
        var simulator = hardware.Simulator!;
        hardware.Latch(TwoLinks.RandomCodes(random), SignalPath.Transmit);
        simulator.Disconnect(link);

        var error = Assert.Throws<HardwareFaultException>(() => hardware.Latch(TwoLinks.RandomCodes(random), SignalPath.Transmit));
        Assert.Equal($"Link \"{link}\" is down: its simulated cable is unplugged. The other links are safe.", error.Message);
        Assert.Equal(ArrayState.Faulted, hardware.Status.State);
        Assert.Equal(link, Assert.Single(hardware.Status.Links, status => !status.Up).Name);
        Assert.All(simulator.Codes().Skip(firstReachable).Take(6), codes => Assert.Equal(127, codes.AttenuationCode));
        Assert.Throws<HardwareFaultException>(() => hardware.GoSafe());

        simulator.Reconnect(link);
        await Eventually.True(() => hardware.Status.State == ArrayState.Safe, "the link is back");
        Assert.Equal(TwoLinks.SafeCodes, simulator.Codes());
        Assert.Contains("unplugged", hardware.Status.LastFault);

        var next = TwoLinks.RandomCodes(random);
        hardware.Latch(next, SignalPath.Transmit);
        Assert.Equal(next, simulator.Codes());
        Assert.Null(hardware.Status.LastFault);
    }

    [Fact]
    public void Codes_that_no_chip_has_are_refused_before_anything_is_sent()
    {
        using var hardware = ArrayHardware.Open(TwoLinks);
        Assert.Throws<ArgumentOutOfRangeException>(() => hardware.Latch(Codes((11, 0, 128)), SignalPath.Transmit));
        Assert.Throws<ArgumentOutOfRangeException>(() => hardware.Latch(Codes().AsSpan(1), SignalPath.Transmit));
        Assert.Equal(1, hardware.Status.Sequence);
        Assert.Equal(TwoLinks.SafeCodes, hardware.Simulator!.Codes());
    }

    [Fact]
    public void Disposing_goes_safe()
    {
        var hardware = ArrayHardware.Open(TwoLinks);
        hardware.Latch(Codes(), SignalPath.Transmit);
        hardware.Dispose();
        Assert.Equal(TwoLinks.SafeCodes, hardware.Simulator!.Codes());
        Assert.Throws<ObjectDisposedException>(() => hardware.Latch(Codes(), SignalPath.Transmit));
    }
}
