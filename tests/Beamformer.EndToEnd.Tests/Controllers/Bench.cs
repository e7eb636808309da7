using Beamformer.Dsp;
using Beamformer.Hardware;
using Beamformer.Hardware.Settings;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>The chips of hw-config/bench-12-spi.json, behind a serial link.</summary>
internal static class Bench
{
    public const string SpiConfig = "hw-config/bench-12-spi.json";
    public const string Link = "pi";

    /// <summary>Writes the configuration. Its waits are long, so that a busy machine does not look like a broken link.</summary>
    public static string SerialConfig(ScratchFolder folder, string port)
    {
        const string spi = """ "kind": "spi", "bus": 0, """;
        var text = File.ReadAllText(Repository.PathOf(SpiConfig));
        Assert.Contains(spi, text);
        var serial = $""" "kind": "serial", "port": "{port}", "baud": 1000000, "watchdogMs": 4000, "timeoutMs": 1000, "rfEnablePin": 0, """;
        return folder.Write($"bench-{Path.GetFileName(port)}.json", text.Replace(spi, serial, StringComparison.Ordinal));
    }

    /// <summary>What the chips hold after the select periods in a simulated Uno's log.</summary>
    public static (int Phase, int Attenuation)[] Decode(string[] wires)
    {
        var wiring = new Wiring(
            new AntennaArray(1, 0.05),
            new HardwareSettings
            {
                Links = new Dictionary<string, LinkSettings> { [Link] = new SimulatedLinkSettings() },
                Banks =
                [
                    new()
                    {
                        Link = Link,
                        Select = "0",
                        Parts = ["pe44820"],
                        Elements = "0-11",
                    },
                    new()
                    {
                        Link = Link,
                        Select = "1",
                        Parts = ["hmc624a"],
                        Elements = "0-11",
                    },
                ],
            }
        );
        var chips = new Simulator(wiring, wiring.Links);
        foreach (var words in wires.Select(line => line.Split(' ')).Where(words => words[0] == "select"))
        {
            Assert.Equal(["0", "1000000"], words[2..4]);
            chips.BusOf(Link).Transfer(words[1][0] - '0', Convert.FromHexString(words[4]), []);
        }

        return [.. chips.Codes().Select(codes => (codes.PhaseCode, codes.AttenuationCode))];
    }
}
