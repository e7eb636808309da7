using Beamformer.Dsp;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class WiringTests
{
    private const string Both = "generic-phase-8 generic-attenuator-7";

    [Theory]
    [InlineData("pe44820", "1", "0-10", "banks: element 11 is not wired to a phase shifter")]
    [InlineData("pe44820", "1", "0-11,4", "banks[1].elements: element 4 is wired twice")]
    [InlineData("hmc624a", "1", "3", "banks[1].elements: element 3 is wired twice: it already has an attenuator in banks[0]")]
    [InlineData("pe44820", "1", "0-12", "banks[1].elements: 12 is out of range; use 0 to 11")]
    [InlineData("pe44820", "1", "0..11", "banks[1].elements: \"0..11\" is not a list")]
    [InlineData("pe44820", "0", "all", "banks[1].select: select 0 of link \"a\" is already used by banks[0]")]
    [InlineData("pe4482", "1", "all", "banks[1].parts[0]: \"pe4482\" is not a known part; did you mean \"pe44820\"?")]
    [InlineData("pe44820 pe43705", "1", "all", "banks[1].parts: pe44820 cannot share a select line")]
    [InlineData("pe43705", "1", "all", "banks[1].select: a select line serves 8 with pe43705, so 12 elements need 2 lines")]
    [InlineData("generic-phase-6", "1-5", "all", "banks[1].select: 12 elements do not make 5 chains of equal length")]
    public void Bad_wiring_names_the_place_and_the_cause(string parts, string select, string elements, string message)
    {
        var error = Assert.Throws<InvalidInputException>(() => Wired(Bank("hmc624a"), Bank(parts, select, elements)));
        Assert.StartsWith(message, error.Message);
    }

    [Fact]
    public void A_chain_may_fill_the_kernels_buffer_but_not_pass_it()
    {
        Wiring WithChainOf(int bytes) =>
            Wired(
                21,
                new SpiLinkSettings(),
                Bank("generic-phase-8", "0", $"0-{bytes - 1}"),
                Bank("generic-phase-8", "1", $"{bytes}-4411"),
                Bank("hmc624a", "2")
            );

        Assert.Equal(4096, WithChainOf(4096).Links[0].Banks[0].LongestTransferBytes);
        Assert.Contains("4097 bytes long", Assert.Throws<InvalidInputException>(() => WithChainOf(4097)).Message);
    }

    [Fact]
    public void Two_links_cannot_share_a_bus()
    {
        var error = Assert.Throws<InvalidInputException>(() =>
            Wired(1, new SpiLinkSettings(), Bank(Both, "0", "0-5"), Bank(Both, "1", "6-11", "b"))
        );
        Assert.StartsWith("links.b: link \"a\" already uses SPI bus 0", error.Message);
    }

    [Fact]
    public void A_delay_line_too_short_for_a_whole_turn_gets_a_warning()
    {
        var wiring = new Wiring(
            new AntennaArray(1, 0.05) { Band = new FrequencyBand(2e9, 2e9) },
            new HardwareSettings
            {
                Parts = new Dictionary<string, PartSettings>
                {
                    ["short"] = new()
                    {
                        Function = PartFunction.Delay,
                        Bits = 7,
                        StepPs = 1,
                    },
                },
                Links = new Dictionary<string, LinkSettings> { ["a"] = new SimulatedLinkSettings() },
                Banks = [Bank("short hmc624a")],
            }
        );
        Assert.Contains("short cannot reach 268°", Assert.Single(wiring.Warnings));
    }

    [Fact]
    public void Unwise_wiring_gets_warnings()
    {
        var array = new AntennaArray(1, 0.05) { Band = new FrequencyBand(2e9, 2.4e9) };
        var wiring = new Wiring(
            array,
            new HardwareSettings
            {
                Links = new Dictionary<string, LinkSettings>
                {
                    ["a"] = new SpiLinkSettings { ClockHz = 12e6, Mode = 1 },
                },
                Banks = [Bank("pe44820"), Bank("pe43705", "1-2")],
            }
        );
        Assert.Contains(wiring.Warnings, warning =>
            warning.StartsWith("pe44820 is rated for 1.7 GHz to 2.2 GHz", StringComparison.Ordinal)
        );
        Assert.Contains(wiring.Warnings, warning => warning.Contains("pe43705 takes at most 10 MHz"));
        Assert.Contains(wiring.Warnings, warning => warning.StartsWith("The latch of pe43705 is open", StringComparison.Ordinal));
        Assert.Contains(wiring.Warnings, warning => warning.Contains("is not in SPI mode 0"));
        Assert.Empty(new Wiring(array).Warnings);
    }
}
