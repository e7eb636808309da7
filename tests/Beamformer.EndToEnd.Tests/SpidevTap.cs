using System.Globalization;

namespace Beamformer.EndToEnd.Tests;

/// <summary>Runs a program where a Raspberry Pi's spidev devices and pins seem to exist, and reads back all that it sent.</summary>
internal sealed class SpidevTap : IDisposable
{
    // The latch pins of hw-config/bench-12-spi.json, by select.
    private static readonly int[] BenchLatchPins = [25, 24];

    private readonly ScratchFolder _folder = new();

    public SpidevTap()
    {
        Repository.Require(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "spidev-tap needs root on Linux");
        Repository.Program("cc");

        // A shell that runs the tests in the background leaves SIGINT ignored, and its children would inherit that.
        Wrapper =
        [
            "env",
            "--default-signal",
            $"LD_LIBRARY_PATH={_folder.Root}",
            $"FAKE_GPIOD={_folder.Root}",
            $"TMPDIR={_folder.Root}",
            Repository.Shared("tools/spidev-tap"),
            _folder.PathOf("spi.log"),
        ];
    }

    public string[] Wrapper { get; }

    public (string Device, string Mode, string ClockHz, string Bits)[] Transfers => TransfersIn(SpiLog);

    /// <summary>Each change of a pin, with the length of the SPI log at that moment.</summary>
    public (int SpiLogBytes, int Pin, bool High)[] PinChanges =>
        [
            .. File.ReadAllLines(_folder.PathOf("gpio.log"))
                .Select(line => Array.ConvertAll(line.Split(' '), word => int.Parse(word, CultureInfo.InvariantCulture)))
                .Select(numbers => (numbers[0], numbers[1], numbers[2] == 1)),
        ];

    private string SpiLog => File.ReadAllText(_folder.PathOf("spi.log"));

    /// <summary>Gives the program a libgpiod 2, without which it has no pins.</summary>
    public Task InstallGpio() => StandIn.Build("FakeGpiod/gpiod.c", _folder.PathOf("libgpiod.so.3"));

    /// <summary>At each rise of a latch pin, its chips take the latest bits on the bus, whichever select those were for.</summary>
    public (int Phase, int Attenuation)[] DecodeBench()
    {
        var rises = PinChanges.Where(change => change.High).ToArray();
        var log = SpiLog;
        return DecodeBench(
            rises.Select(rise =>
                (
                    Array.IndexOf(BenchLatchPins, rise.Pin),
                    string.Concat(TransfersIn(log[..rise.SpiLogBytes]).Select(transfer => transfer.Bits))
                )
            )
        );
    }

    /// <summary>The same chips, with their LE on the selects.</summary>
    public (int Phase, int Attenuation)[] DecodeReleasedBench() =>
        DecodeBench(Transfers.Select(transfer => (Array.IndexOf(["/dev/spidev0.0", "/dev/spidev0.1"], transfer.Device), transfer.Bits)));

    /// <summary>
    /// What twelve PE44820s on select 0 and a chain of twelve HMC624As on select 1 hold, worked out from the chips' descriptions alone.
    /// </summary>
    public static (int Phase, int Attenuation)[] DecodeBench(IEnumerable<(int Select, string Bits)> transfers)
    {
        static int LsbFirst(string bits) => Convert.ToInt32(string.Concat(bits.Reverse()), 2);

        var chips = Enumerable.Repeat((Phase: -1, Attenuation: -1), 12).ToArray();
        foreach (var (select, bits) in transfers)
        {
            if (select == 0)
            {
                var word = bits[^13..];
                Assert.Equal(word[6], word[8]);
                chips[LsbFirst(word[9..])].Phase = LsbFirst(word[..8]);
                continue;
            }

            Assert.Equal(1, select);
            for (var element = 0; element < 12; element++)
            {
                chips[element].Attenuation = 63 - Convert.ToInt32(bits[^(6 * (element + 1))..^(6 * element)], 2);
            }
        }

        return chips;
    }

    public void Dispose() => _folder.Dispose();

    private static (string Device, string Mode, string ClockHz, string Bits)[] TransfersIn(string log) =>
        [
            .. log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .Select(words =>
                    (words[0], words[1], words[2], string.Concat(Convert.FromHexString(words[3]).Select(value => $"{value:B8}")))
                ),
        ];
}
