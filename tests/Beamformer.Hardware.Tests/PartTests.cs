using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class PartTests
{
    public static TheoryData<string> PartNames => [.. PartCatalog.BuiltIn.Select(part => part.Name)];

    [Theory]
    [MemberData(nameof(PartNames))]
    public void Every_emulator_decodes_what_its_encoder_sent(string name)
    {
        var part = new PartCatalog().Find(name, "");
        var others =
            part.PhaseStates is null ? "generic-phase-8"
            : part.LossStates is null ? "generic-attenuator-7"
            : null;
        var selects = part.ElementsPerSelect is null ? "1-2" : "1-42";
        AssertEmulatorsFollow(
            Wired(
                2,
                new SimulatedLinkSettings(),
                [Bank(name, selects) with { ClockGated = part.Latch == LatchKind.Open }, .. others is null ? [] : new[] { Bank(others) }]
            )
        );
    }

    [Theory]
    [InlineData(0x8D, 1, "1628")]
    [InlineData(0x8D, 3, "162C")]
    [InlineData(64, 0, "0050")]
    [InlineData(146, 3, "092C")]
    public void Pe44820_words_are_the_published_ones(int code, int address, string bytes)
    {
        var wiring = Wired(Bank("pe44820"), Bank("hmc624a", "1"));
        Assert.Equal($"0:{bytes}", wiring.Steps(Codes((address, code, 0)))[1 + address]);
    }

    [Theory]
    [InlineData(95, 5, "1:FAA0")]
    [InlineData(73, 3, "1:92C0")]
    [InlineData(73, 11, "2:92C0")]
    public void Pe43705_words_are_the_published_ones_and_fill_each_select_in_turn(int code, int element, string step)
    {
        var wiring = Wired(Bank("generic-phase-8"), Bank("pe43705", "1-2"));
        Assert.Equal(step, wiring.Steps(Codes((element, 0, code)))[1 + element]);
    }

    [Theory]
    [InlineData(0, "3F")]
    [InlineData(1, "3E")]
    [InlineData(32, "1F")]
    [InlineData(63, "00")]
    public void Hmc624a_is_inverted(int code, string bytes)
    {
        var wiring = Wired(Bank("generic-phase-8"), Bank("hmc624a", "1-12"));
        Assert.Equal($"1:{bytes}", wiring.Steps(Codes((0, 0, code)))[1]);
    }

    [Theory]
    [InlineData("maps-010164", 16, "10")]
    [InlineData("MAPS010165", 32, "20")]
    [InlineData("hmc649a", 48, "30")]
    [InlineData("HMC-642A", 1, "01")]
    [InlineData("pe43711", 95, "FA")]
    [InlineData("pe43712", 73, "9200")]
    [InlineData("hmc1119", 64, "40")]
    [InlineData("hmc1119", 127, "7F")]
    [InlineData("adrf5720", 20, "14")]
    [InlineData("adrf5730", 63, "3F")]
    public void One_chip_gets_its_published_bytes(string name, int code, string bytes)
    {
        var setsPhase = new PartCatalog().Find(name, "").LossStates is null;
        var wiring = Wired(Bank(name, "1-12"), Bank(setsPhase ? "generic-attenuator-7" : "generic-phase-8"));
        Assert.Equal($"1:{bytes}", wiring.Steps(Codes(setsPhase ? (0, code, 0) : (0, 0, code))).First(step => step[0] == '1'));
    }

    [Theory]
    [InlineData("maps-010164", null, "0420C4")]
    [InlineData("hmc1119", null, "00208184")]
    [InlineData("hmc1119", 8, "01020304")]
    [InlineData("adrf5720", null, "01020304")]
    [InlineData("adrf5720", 6, "0420C4")]
    [InlineData("hmc649a", null, "01020304")]
    public void Four_chained_chips_take_their_own_word_lengths(string name, int? wordBits, string bytes)
    {
        var other = new PartCatalog().Find(name, "").LossStates is null ? "generic-attenuator-7" : "generic-phase-8";
        var wiring = Wired(Bank(name, "1-3") with { WordBits = wordBits }, Bank(other));
        Assert.Contains($"1:{bytes}", wiring.Steps(Codes((3, 1, 1), (2, 2, 2), (1, 3, 3), (0, 4, 4))));
        AssertEmulatorsFollow(wiring);
    }

    [Fact]
    public void A_bank_can_rewire_a_74HC595_and_reverse_a_MAPS_010165()
    {
        var rewired = Wired(Bank("hmc642a", "1-12") with { BitOutputs = [7, 6, 5, 4, 3, 1] }, Bank("hmc624a"));
        var reversed = Wired(Bank("maps-010165", "1-12") with { BitOrder = BitOrder.LsbFirst }, Bank("hmc624a"));
        Assert.Equal("1:C2", rewired.Steps(Codes((0, 0b100011, 0)))[0]);
        Assert.Equal("1:31", reversed.Steps(Codes((0, 0b100011, 0)))[0]);
        AssertEmulatorsFollow(rewired);
        AssertEmulatorsFollow(reversed);
    }

    [Fact]
    public void A_chain_sends_its_padding_and_then_the_last_elements_last_part()
    {
        // Padding 00, element 1 as 0000011 10000001, and element 0 as 1111111 01010101.
        var wiring = Wired(Bank("generic-phase-8 generic-attenuator-7", "0-5"));
        Assert.Equal("0:01C0FF55", wiring.Steps(Codes((0, 0x55, 127), (1, 0x81, 3)))[0]);
    }

    [Fact]
    public void A_bank_can_give_its_parts_longer_words()
    {
        var wiring = Wired(Bank("generic-phase-6 hmc624a", "0-5", "11-0") with { WordBits = 8 });
        Assert.Equal("0:3F023E01", wiring.Steps(Codes((11, 1, 1), (10, 2, 0)))[0]);
        AssertEmulatorsFollow(wiring);
    }

    [Theory]
    [InlineData("pe44820", null, 64, -90)]
    [InlineData("pe44820", PhaseSign.Lead, 64, 90)]
    [InlineData("generic-phase-6", null, 1, -5.625)]
    [InlineData("generic-phase-8", PhaseSign.Lag, 3, -4.21875)]
    public void A_phase_code_is_a_lag_unless_the_bank_says_otherwise(string part, PhaseSign? sign, int code, double phaseDeg)
    {
        var channel = Wired(Bank(part) with { PhaseSign = sign }, Bank("hmc624a", "1")).Channels[0];
        var gain = channel.Response(new(code, 12), 2e9);
        Assert.Equal(phaseDeg, double.RadiansToDegrees(gain.Phase), 1e-9);
        Assert.Equal(-6, 20 * Math.Log10(gain.Magnitude), 1e-9);
    }

    [Fact]
    public void Only_what_changed_is_sent_and_the_safe_frame_lowers_the_gain_first()
    {
        var wiring = Wired(Bank("hmc624a", "1"), Bank("pe44820") with { ClockGated = true });
        Assert.Equal(["0:092C"], wiring.Steps(Codes((3, 146, 0)), held: Codes()));
        Assert.Equal(["0:092C", "1:FFFFFFFFFFFFFFFFFE"], wiring.Steps(Codes((3, 146, 0), (0, 0, 1)), held: Codes()));
        Assert.Equal("1:000000000000000000", wiring.Steps([.. wiring.SafeCodes], path: null)[0]);
    }
}
