using System.Globalization;

namespace Beamformer.EndToEnd.Tests;

/// <summary>Runs a program where an FT232H seems to be plugged in, and reads back what its pins did.</summary>
internal sealed class FakeFt232H : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public string[] Wrapper => ["env", $"LD_LIBRARY_PATH={_folder.Root}", $"FAKE_FTD2XX={_folder.Root}"];

    /// <summary>Every state of the pins in turn: 0, 1 or z (not driven) for each.</summary>
    public string[] Levels => [.. Log.Where(words => words[0] == "pins").Select(words => words[1])];

    public int[] ClocksHz =>
        [.. Log.Where(words => words[0] == "shift").Select(words => int.Parse(words[1], CultureInfo.InvariantCulture)).Distinct()];

    private IEnumerable<string[]> Log => File.ReadAllLines(_folder.PathOf("log")).Select(line => line.Split(' '));

    public Task Install() => StandIn.Build("FakeFtd2xx/ftd2xx.c", _folder.PathOf("libftd2xx.so"));

    public void Unplug() => _folder.Write("unplugged", "");

    public void PlugIn() => File.Delete(_folder.PathOf("unplugged"));

    /// <summary>
    /// The bits of each select period. Fails if a select pulses with no data, or if data moves without exactly one select low and the rest
    /// high.
    /// </summary>
    public List<(int Select, string Bits)> Transfers(int[] selectPins)
    {
        var transfers = new List<(int, string)>();
        var (levels, bits) = (new string('z', 16), "");
        foreach (var words in Log)
        {
            var selects = string.Concat(selectPins.Select(pin => levels[pin]));
            if (words[0] == "shift")
            {
                Assert.Matches("^1*01*$", selects);
                Assert.Matches("^0[01]z", levels);
                bits += string.Concat(Convert.FromHexString(words[2]).Select(value => $"{value:B8}"));
                continue;
            }

            Assert.Equal("pins", words[0]);
            levels = words[1];
            if (selects.IndexOf('0') is >= 0 and var select && levels[selectPins[select]] != '0')
            {
                Assert.True(bits.Length > 0, $"Pin {selectPins[select]} pulsed low with no data.");
                transfers.Add((select, bits));
                bits = "";
            }
        }

        return transfers;
    }

    public void Dispose() => _folder.Dispose();
}
