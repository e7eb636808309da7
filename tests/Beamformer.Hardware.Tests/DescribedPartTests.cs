using System.Text.Json;
using System.Text.Json.Serialization;
using Beamformer.Dsp;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class DescribedPartTests
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };

    [Theory]
    [InlineData("", "03")]
    [InlineData(",'inverted':true,'wordBits':8", "1C")]
    [InlineData(",'bitOrder':'lsbFirst'", "18")]
    [InlineData(",'wordBits':8,'padding':'after'", "18")]
    [InlineData(",'wordBits':12,'padding':'after','bitOrder':'lsbFirst','inverted':true", "0380")]
    [InlineData(",'wordBits':32,'padding':'after','inverted':true", "E0000000")]
    public void The_description_shapes_the_word(string keys, string bytes)
    {
        var wiring = WireWith($"'function':'phase','bits':5{keys}");
        Assert.Equal($"1:{bytes}", wiring.Steps(Codes((0, 3, 0)))[0]);
        AssertEmulatorsFollow(wiring);
    }

    [Theory]
    [InlineData("'function':'phase','bits':4", 2e9, -112.5)]
    [InlineData("'function':'phase','bits':4,'stepDeg':10,'phaseSign':'lead'", 2e9, 50)]
    [InlineData("'function':'delay','bits':7,'stepPs':4", 2e9, -14.4)]
    [InlineData("'function':'delay','bits':7,'stepPs':4", 10e9, -72)]
    public void Only_a_delays_phase_grows_with_frequency(string keys, double frequencyHz, double phaseDeg) =>
        Assert.Equal(phaseDeg, double.RadiansToDegrees(WireWith(keys).Channels[0].Phase.Response(5, frequencyHz).Phase), 1e-9);

    [Fact]
    public void An_attenuator_has_its_step_and_its_ratings()
    {
        var wiring = WireWith(
            "'function':'attenuation','bits':3,'stepDb':4,'maxClockHz':5e5,'band':{'minHz':3e9,'maxHz':4e9}",
            other: "generic-phase-8"
        );
        Assert.Equal(0.1, wiring.Channels[0].Attenuation.Response(5, 2e9).Magnitude, 1e-12);
        Assert.Equal(new(0, 7), wiring.SafeCodes[0]);
        Assert.Collection(
            wiring.Warnings,
            band => Assert.StartsWith("mine is rated for 3 GHz", band),
            clock => Assert.Contains("at most 500 kHz", clock)
        );
    }

    [Theory]
    [InlineData("'function':'phase','bits':17", "parts.mine.bits: 17 is out of range")]
    [InlineData("'function':'phase','bits':6,'wordBits':5", "parts.mine.wordBits: 5 is out of range; use 6 to 32")]
    [InlineData("'function':'phase','bits':6,'stepDb':1", "parts.mine.stepDb: a part that sets phase takes \"stepDeg\"")]
    [InlineData("'function':'delay','bits':6", "parts.mine.stepPs: a part that sets delay needs its step")]
    [InlineData("'function':'delay','bits':6,'stepPs':-1", "parts.mine.stepPs: -1 is not positive")]
    [InlineData("'function':'attenuation','bits':6,'stepDb':1,'phaseSign':'lag'", "parts.mine.phaseSign: an attenuator has none")]
    [InlineData("'function':'phase','bits':6,'band':{'minHz':2,'maxHz':1}", "parts.mine.band: minHz is above maxHz")]
    public void A_bad_description_names_its_key(string keys, string message) =>
        Assert.StartsWith(message, Assert.Throws<InvalidInputException>(() => WireWith(keys)).Message);

    [Fact]
    public void A_built_in_name_cannot_be_taken() =>
        Assert.Contains(
            "already a part named \"pe44820\"",
            Assert.Throws<InvalidInputException>(() => WireWith("'function':'phase','bits':6", "PE-44820")).Message
        );

    private static Wiring WireWith(string keys, string name = "mine", string other = "generic-attenuator-7") =>
        new(
            new AntennaArray(1, 0.05) { Band = new FrequencyBand(2e9, 2e9) },
            new HardwareSettings
            {
                Parts = new Dictionary<string, PartSettings>
                {
                    [name] = JsonSerializer.Deserialize<PartSettings>($"{{{keys}}}".Replace('\'', '"'), Json)!,
                },
                Links = new Dictionary<string, LinkSettings> { ["a"] = new SpiLinkSettings() },
                Banks = [Bank(name, "1-12"), Bank(other)],
            }
        );
}
