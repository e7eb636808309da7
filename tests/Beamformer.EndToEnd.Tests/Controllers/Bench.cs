using Beamformer.Dsp;
using Beamformer.Hardware;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>The chips of hw-config/bench-12-spi.json, behind a serial link whose pins 1 and 2 latch them.</summary>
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
        var onController = text.Replace(spi, serial)
            .Replace("\"latchPin\": 25", "\"latchPin\": 1")
            .Replace("\"latchPin\": 24", "\"latchPin\": 2");
        return folder.Write($"bench-{Path.GetFileName(port)}.json", onController);
    }

    /// <summary>What the chips hold after all that a simulated Uno's log shows, if their latches are open.</summary>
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
                        LatchPin = 1,
                        Elements = "0-11",
                    },
                    new()
                    {
                        Link = Link,
                        Select = "1",
                        Parts = ["hmc624a"],
                        LatchPin = 2,
                        Elements = "0-11",
                    },
                ],
            }
        );
        var chips = new Simulator(wiring, wiring.Links, "pe44820", "hmc624a");
        Replay(wires, chips.BusOf(Link));
        return [.. chips.Codes().Select(codes => (codes.PhaseCode, codes.AttenuationCode))];
    }

    /// <summary>Gives emulated chips the select periods and pin changes of a simulated Uno's log.</summary>
    public static void Replay(string[] wires, IBus bus)
    {
        foreach (var words in wires.Select(line => line.Split(' ')))
        {
            if (words[0] == "select")
            {
                Assert.Equal(["0", "1000000"], words[2..4]);
                bus.Transfer(words[1][0] - '0', Convert.FromHexString(words[4]), []);
            }
            else if (words[0] == "pin")
            {
                bus.SetPin(words[1][0] - '0', words[2] == "1");
            }
        }
    }
}
