using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class SpiBusTests
{
    private const string SafeAttenuators = "1:000000000000000000";

    private readonly FakeSpiPorts _ports = new();
    private readonly Wiring _wiring = Wired(
        1,
        new SpiLinkSettings { Bus = 30000 },
        Bank("pe44820") with
        {
            ClockGated = true,
        },
        Bank("hmc624a", "1")
    );

    [Fact]
    public void A_rejected_mode_shows_at_start_up_and_nothing_is_sent_on_the_spoilt_handle()
    {
        _ports.Fails = _ => true;
        Assert.Contains("Cannot set SPI mode", Assert.Throws<HardwareFaultException>(Open).Message);
        Assert.Empty(_ports.Log);
    }

    [Fact]
    public void When_one_select_fails_the_attenuators_on_another_still_go_safe()
    {
        using var hardware = Open();
        hardware.Latch(Codes(), SignalPath.Transmit);
        _ports.Log.Clear();
        _ports.Fails = select => select == 0;
        Assert.Contains(
            "on port 0 failed",
            Assert.Throws<HardwareFaultException>(() => hardware.Latch(Codes((1, 1, 1)), SignalPath.Transmit)).Message
        );
        Assert.Equal([SafeAttenuators], _ports.Log.Distinct());
    }

    [Fact]
    public void A_missing_device_is_named_with_its_cure()
    {
        Assert.Contains(
            "/dev/spidev30000.0 does not exist; enable SPI",
            Assert.Throws<HardwareFaultException>(() => ArrayHardware.Open(_wiring)).Message
        );
    }

    private ArrayHardware Open() => ArrayHardware.OpenWith(_wiring, link => new DirectLink(new SpiBus(_ports, link)));
}
