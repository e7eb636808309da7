using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class LatchPinTests
{
    [Fact]
    public void A_long_chain_alone_on_its_link_is_staged_in_pieces_and_latched_once()
    {
        var wiring = Wired(
            1,
            new SpiLinkSettings { MaxTransferBytes = 16 },
            Bank("generic-phase-8 generic-attenuator-7") with
            {
                LatchPin = 4,
            }
        );
        AssertFrame(wiring, Codes((0, 0x55, 127)), $"0:{new string('0', 32)}, 0:00000000007F55", "Pulse 4");
    }

    [Fact]
    public void Selects_that_share_a_pin_are_staged_and_change_together() =>
        AssertFrame(
            Wired(Bank("maps-010164", "0-2") with { LatchPin = 4 }, Bank("pe43711", "3-14") with { LatchPin = 4 }),
            Codes((0, 1, 95), (4, 2, 0)),
            "0:000001, 1:000002, 3:FA",
            "Pulse 4"
        );

    [Fact]
    public void Banks_on_a_common_clock_shift_and_latch_back_to_back() =>
        AssertFrame(
            Wired(Bank("pe44820") with { LatchPin = 4 }, Bank("hmc624a", "1") with { LatchPin = 5 }),
            Codes((0, 64, 1), (3, 146, 0)),
            "",
            "0:0050, Pulse 4, 0:092C, Pulse 4, 1:FFFFFFFFFFFFFFFFFE, Pulse 5"
        );

    [Fact]
    public void An_addressed_bank_stages_only_its_first_word() =>
        AssertFrame(
            Wired(Bank("pe44820") with { LatchPin = 4 }, Bank("pe43712", "1-2") with { LatchPin = 4 }),
            Codes((0, 64, 0), (3, 146, 73)),
            "0:0050, 1:92C0",
            "Pulse 4, 0:092C, Pulse 4"
        );

    [Fact]
    public void A_latch_pin_ends_the_warning_about_an_open_latch() =>
        Assert.Empty(
            Wired(
                1,
                new SpiLinkSettings(),
                Bank("pe44820"),
                Bank("pe43712", "1", "0-7") with
                {
                    LatchPin = 4,
                },
                Bank("pe43712", "2", "8-11") with
                {
                    LatchPin = 5,
                }
            ).Warnings
        );

    [Fact]
    public void Pins_and_keys_that_cannot_work_are_refused()
    {
        var adar = Bank("adar1000", "0", "0-5");
        var chain = Bank("hmc649a hmc1119", "1", "6-11");
        AssertRefused(
            "banks[0].rxLoadPin: pin 4 of link \"a\" is already the txLoadPin of banks[0]",
            adar with
            {
                TxLoadPin = 4,
                RxLoadPin = 4,
            },
            chain
        );
        AssertRefused(
            "banks[1].latchPin: pin 4 of link \"a\" is already the rxLoadPin of banks[0]",
            adar with
            {
                RxLoadPin = 4,
            },
            chain with
            {
                LatchPin = 4,
            }
        );
        AssertRefused("banks[1].latchPin: -1 is out of range", adar, chain with { LatchPin = -1 });
        AssertRefused("banks[0].latchPin: this does not apply to adar1000", adar with { LatchPin = 4 }, chain);
        AssertRefused("banks[1].readback: this does not apply to hmc649a or hmc1119", adar, chain with { Readback = false });
        AssertRefused("banks[1].bitOutputs: give six different outputs", adar, chain with { BitOutputs = [0, 1, 2, 3, 4, 4] });
        AssertRefused(
            "banks[0].adar1000.paBias.onV: 1 is out of range",
            adar with
            {
                Adar1000 = new()
                {
                    PaBias = new() { OnV = 1, OffV = -4 },
                },
            },
            chain
        );
        AssertRefused("banks[1].select: a select line serves 1 with pe43711", Bank("pe44820"), Bank("pe43711", "1"));
    }

    private static void AssertRefused(string message, params BankSettings[] banks) =>
        Assert.StartsWith(message, Assert.Throws<InvalidInputException>(() => Wired(banks)).Message);

    private static void AssertFrame(Wiring wiring, ChannelCodes[] codes, string stage, string commit)
    {
        var frame = wiring
            .Links[0]
            .Encode(
                new Wanted
                {
                    Codes = codes,
                    Held = Codes(),
                    Path = SignalPath.Transmit,
                },
                new Frame()
            );
        Assert.Equal(stage, string.Join(", ", Describe(frame.Stage)));
        Assert.Equal(commit, string.Join(", ", Describe(frame.Commit)));

        var simulator = new Simulator(wiring, wiring.Links);
        var before = simulator.Codes();
        frame.Stage.RunOn(simulator.BusOf("a"));
        Assert.Equal(before, simulator.Codes());
        AssertEmulatorsFollow(wiring);
    }
}
