using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class HostPinTests
{
    private readonly FakeSpiPorts _ports = new();

    [Fact]
    public void RF_is_enabled_last_and_disabled_first()
    {
        using var hardware = Open(Wired(1, new SpiLinkSettings { RfEnablePin = 4 }, Bank("generic-phase-8"), Bank("hmc624a", "1")));
        Assert.DoesNotContain("pin 4=1", _ports.Log);
        Assert.Equal(
            ["0:000000000000000000000000", "1:FFFFFFFFFFFFFFFFFF", "pin 4=1"],
            Traffic(() => hardware.Latch(Codes(), SignalPath.Transmit))
        );
        Assert.Equal(["pin 4=0", "1:000000000000000000", "0:000000000000000000000000"], Traffic(() => hardware.GoSafe()));
    }

    [Fact]
    public void The_sync_pin_is_pulsed_after_every_beam_and_not_for_safe()
    {
        using var hardware = Open(
            Wired(1, new SpiLinkSettings { RfEnablePin = 4, SyncPin = 5 }, Bank("generic-phase-8"), Bank("hmc624a", "1"))
        );
        Assert.Equal(["pin 4=1", "pin 5=1", "pin 5=0"], Traffic(() => hardware.Latch(Codes(), SignalPath.Transmit))[2..]);
        Assert.Equal(["pin 5=1", "pin 5=0"], Traffic(() => hardware.Latch(Codes(), SignalPath.Transmit)));
        Assert.DoesNotContain("pin 5=1", Traffic(() => hardware.GoSafe()));
    }

    [Fact]
    public void The_trigger_pin_is_an_input_whose_rising_edges_are_heard()
    {
        using var hardware = Open(Wired(1, new SpiLinkSettings { TriggerPin = 6 }, Bank("generic-phase-8"), Bank("hmc624a", "1")));
        var edges = 0;
        hardware.Triggered += () => edges++;
        _ports.Raise(6);
        _ports.Raise(6);
        Assert.Equal(2, edges);
    }

    [Fact]
    public void A_decoder_is_addressed_before_the_ports_select_enables_it()
    {
        using var hardware = Open(
            Wired(
                1,
                new SpiLinkSettings { DecoderPins = [17, 27, 22], CarrierSelect = 1 },
                Bank("pe44820", "5") with
                {
                    ClockGated = true,
                },
                Bank("hmc624a", "6")
            )
        );
        hardware.Latch(Codes(), SignalPath.Transmit);
        Assert.Equal(
            ["pin 17=1", "pin 27=0", "1:092C", "pin 17=0", "pin 27=1", "1:FFFFFFFFFFFFFFFFFE"],
            Traffic(() => hardware.Latch(Codes((3, 146, 0), (0, 0, 1)), SignalPath.Transmit))
        );
    }

    [Fact]
    public void A_select_pin_stays_low_over_a_chain_that_takes_several_transfers()
    {
        var wiring = Wired(21, new SpiLinkSettings { SelectPins = [5, 6] }, Bank("generic-phase-8 generic-attenuator-7", "1"));
        using var hardware = Open(wiring);
        Assert.Equal(["pin 5=1", "pin 6=1"], _ports.Log.Take(2));
        var traffic = Traffic(() => hardware.GoSafe());
        Assert.Equal(("pin 6=0", "pin 6=1"), (traffic[0], traffic[^1]));
        Assert.Equal([4096, 4096, 81], traffic[1..^1].Select(line => (line.Length - 2) / 2));
    }

    [Fact]
    public void Lines_that_do_not_exist_or_have_two_jobs_are_refused()
    {
        static string Refusal(LinkSettings link, string select) =>
            Assert.Throws<InvalidInputException>(() => Wired(1, link, Bank("pe44820"), Bank("hmc624a", select))).Message;

        Assert.StartsWith(
            "banks[1].select: link \"a\" has no select 4; use 0 to 3",
            Refusal(new SpiLinkSettings { DecoderPins = [1, 2] }, "4")
        );
        Assert.StartsWith(
            "links.a.selectPins: pin 2 is already used by links.a.rfEnablePin",
            Refusal(new SpiLinkSettings { SelectPins = [1, 2], RfEnablePin = 2 }, "1")
        );
        Assert.StartsWith(
            "links.a.rfEnablePin: pin 4 is already used by banks[1].select",
            Refusal(new Ft232HLinkSettings { RfEnablePin = 4 }, "1")
        );
        Assert.StartsWith(
            "links.a.triggerPin: pin 2 is already used by links.a.syncPin",
            Refusal(new SpiLinkSettings { SyncPin = 2, TriggerPin = 2 }, "1")
        );
        Assert.StartsWith(
            "links.a.triggerPin: a link of kind ft232h cannot watch a pin",
            Refusal(new Ft232HLinkSettings { TriggerPin = 9 }, "1")
        );
        Assert.StartsWith("links.a.rfEnablePin: link \"a\" has no pin 1", Refusal(new Ft232HLinkSettings { RfEnablePin = 1 }, "1"));
    }

    [Theory]
    [InlineData(GpioDriverKind.Libgpiod1)]
    [InlineData(GpioDriverKind.Libgpiod2)]
    public void A_GPIO_driver_that_cannot_start_gets_a_plain_message(GpioDriverKind driver)
    {
        var message = Assert.Throws<LinkException>(() => HostGpio.Open(new GpioSettings { Driver = driver, Chip = 1023 })).Message;
        Assert.Contains("GPIO driver cannot start", message);
        Assert.DoesNotContain('\n', message);
    }

    [Theory]
    [InlineData(25e6, 15e6)]
    [InlineData(12e6, 10e6)]
    [InlineData(8e6, 7.5e6)]
    [InlineData(4.3e6, 30e6 / 7)]
    [InlineData(40e6, 30e6)]
    [InlineData(1e6, 1e6)]
    public void An_FT232H_never_runs_faster_than_it_was_asked_to(double wantedHz, double actualHz)
    {
        var settings = new Ft232HLinkSettings { ClockHz = wantedHz };
        Assert.Equal(actualHz, 30e6 / (30_000 / (settings.RequestedClockHz / 1000)), 1e-6);
        Assert.Equal(actualHz, settings.BusClockHz!.Value, 1e-6);
    }

    private ArrayHardware Open(Wiring wiring) => ArrayHardware.OpenWith(wiring, link => new DirectLink(new SpiBus(_ports, link)));

    private string[] Traffic(Action action)
    {
        _ports.Log.Clear();
        action();
        return [.. _ports.Log];
    }
}
