using System.Collections.Concurrent;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Tests.Lifetime;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

/// <summary>Latches that are open while LE is high, on a clock that other selects share.</summary>
public class OpenLatchTests
{
    private static readonly BankSettings Phases = Bank("generic-phase-8", "0");
    private static readonly BankSettings Attenuators = Bank("pe43705", "1-2");

    // Eight elements on one select of open latches, beside chips that are read back and that store beams.
    private static readonly BankSettings[] BesideAdar1000 =
    [
        Bank("pe43705", "1", "0-7"),
        Phases with
        {
            Elements = "0-7",
        },
        Adar1000Rig.Settings with
        {
            Select = "2",
            Elements = "8-11",
        },
    ];

    [Theory]
    [InlineData(null, 0)]
    [InlineData(true, 127)]
    public void Another_selects_zeros_open_an_attenuator_unless_its_clock_is_gated(bool? gated, int state)
    {
        var wiring = Wired(Phases, Attenuators with { ClockGated = gated });
        var chips = new Simulator(wiring, wiring.Links);
        chips.BusOf("a").Transfer(1, [0xFE, 0x00], []);
        Assert.Equal(127, chips.Codes()[0].AttenuationCode);
        chips.BusOf("a").Transfer(0, [0x00, 0x00], []);
        Assert.Equal(state, chips.Codes()[0].AttenuationCode);
    }

    [Fact]
    public void An_open_latch_follows_every_clock_while_its_pin_is_high_and_none_while_it_is_low()
    {
        var wiring = Wired(Phases, Bank("pe43711", "1", "0") with { LatchPin = 4 }, Bank("hmc624a", "2", "1-11"));
        var chips = new Simulator(wiring, wiring.Links);
        var bus = chips.BusOf("a");
        bus.Transfer(1, [0xFE], []);
        bus.SetPin(4, true);
        var states = new List<int>();
        chips.Changed += () => states.Add(chips.Codes()[0].AttenuationCode);
        bus.Transfer(0, [0x00], []);
        bus.SetPin(4, false);
        bus.Transfer(0, [0xFF], []);
        Assert.Equal([63, 31, 15, 7, 3, 1, 0], states.Distinct());
    }

    [Fact]
    public void A_lone_open_bank_goes_last_and_whole_after_any_other_traffic()
    {
        var wiring = Wired(Bank("pe43705", "1", "0-1"), Bank("hmc624a", "2", "2-11"), Bank("pe44820") with { LatchPin = 4 });
        Assert.Equal(["0:0050", "Pulse 4", "1:0000", "1:0080"], wiring.Steps(Codes((0, 64, 0)), Codes()));
        Assert.Equal(["1:FE80"], wiring.Steps(Codes((1, 0, 127)), Codes()));
        Assert.Equal(["1:FE00", "1:FE80"], wiring.Steps([.. wiring.SafeCodes], path: null)[^2..]);
        Assert.Contains("It is sent last, so it ends right", Assert.Single(wiring.Warnings));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_ends_right_after_set_up_beams_safe_stores_and_recalls(bool onController)
    {
        LinkSettings link = onController ? new SerialLinkSettings { Port = "unopened" } : new SpiLinkSettings();
        AssertEndsRight(Wired(1, link, BesideAdar1000));
        AssertEndsRight(Wired(1, link, [.. BesideAdar1000[..2], Bank("generic-phase-8 hmc624a", "2", "8-11")]));
    }

    [Fact]
    public void It_ends_closed_after_a_watchdogs_safe_program()
    {
        var wiring = Wired(1, new SerialLinkSettings { Port = "unopened" }, BesideAdar1000);
        var array = new WatchedArray(wiring);
        var life = new HostLife();
        using (var hardware = array.Start(life))
        {
            array.Latch(hardware, Codes(), SignalPath.Transmit);
            life.Kill();
        }

        Assert.Equal(0, array.Chips.Codes()[11].AttenuationCode);
        array.TripWatchdogs();
        array.AssertSafe();
    }

    [Fact]
    public async Task Chips_beside_it_are_read_back_only_under_a_beam_which_is_then_put_back()
    {
        var wiring = Wired(BesideAdar1000);
        var log = new ConcurrentQueue<string>();
        using var hardware = ArrayHardware.Open(wiring, busLog: log.Enqueue);
        Assert.DoesNotContain("a setup select 2 083270", log);
        Assert.Empty(hardware.Status.Links[0].Temperatures);

        var codes = wiring.RandomCodes(new Random(1));
        hardware.Latch(codes, SignalPath.Transmit);
        await Eventually.True(() => hardware.Status.Links[0].Temperatures.Length == 1, "the chip is read");
        await Eventually.True(() => hardware.Simulator!.Codes().SequenceEqual(codes), "the attenuators are put back");
    }

    [Fact]
    public void Nothing_is_staged_past_it_while_other_links_are_waited_for()
    {
        var wiring = Wired(BesideAdar1000);
        var (codes, held, frame) = (wiring.RandomCodes(new Random(1)), new ChannelCodes[12], new Frame());
        void Encode() =>
            wiring
                .Links[0]
                .Encode(
                    new Wanted
                    {
                        Codes = codes,
                        Held = held,
                        Path = SignalPath.Transmit,
                    },
                    frame
                );

        Assert.Equal(0, Allocations.Steady(Encode));
        Assert.Empty(Describe(frame.Stage));
        Assert.Equal("2:083860", Describe(frame.Commit).First());
    }

    [Fact]
    public void Several_open_selects_cannot_be_made_safe_and_say_so_unless_they_are_gated()
    {
        var wiring = Wired(Phases, Attenuators);
        using var hardware = ArrayHardware.Open(wiring);
        Assert.Contains(hardware.Simulator!.Codes(), codes => codes.AttenuationCode < 127);
        Assert.Contains("on selects 1-2. No order of sending is right", Assert.Single(wiring.Warnings));

        var gated = Wired(Phases, Attenuators with { ClockGated = true });
        Assert.Empty(gated.Warnings);
        Assert.Empty(AssertEndsRight(gated));
    }

    [Theory]
    [InlineData(null, true, 1)]
    [InlineData(true, true, 0)]
    [InlineData(false, false, 1)]
    public void Selects_that_share_a_latch_pin_need_gated_clocks(bool? gated, bool isRight, int warnings)
    {
        var wiring = Wired(Bank("generic-phase-8 hmc624a", "0-1") with { LatchPin = 4, ClockGated = gated });
        using var hardware = ArrayHardware.Open(wiring);
        var codes = wiring.RandomCodes(new Random(1));
        hardware.Latch(codes, SignalPath.Transmit);
        Assert.Equal(isRight, hardware.Simulator!.Codes().SequenceEqual(codes));
        Assert.Equal(warnings, wiring.Warnings.Count(warning => warning.StartsWith("Latch pin 4 of link \"a\"", StringComparison.Ordinal)));
    }

    [Fact]
    public void After_a_failed_write_the_chips_are_not_made_to_latch_what_they_overheard()
    {
        var wiring = Wired(1, new SpiLinkSettings(), Bank("pe44820") with { LatchPin = 4 }, Bank("hmc624a", "1") with { LatchPin = 5 });
        var ports = new FakeSpiPorts();
        using var hardware = ArrayHardware.OpenWith(wiring, link => new DirectLink(new SpiBus(ports, link)));
        ports.Log.Clear();
        ports.Fails = select => select == 1;
        Assert.Throws<HardwareFaultException>(() => hardware.Latch(Codes(), SignalPath.Transmit));
        Assert.Contains("pin 4=1", ports.Log);
        Assert.DoesNotContain("pin 5=1", ports.Log);
    }

    private static string[] AssertEndsRight(Wiring wiring)
    {
        var array = new WatchedArray(wiring);
        array.Serve(new HostLife());
        return array.Hazards.Seen;
    }
}
