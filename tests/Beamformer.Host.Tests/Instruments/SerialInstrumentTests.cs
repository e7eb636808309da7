using System.Text.Json.Nodes;

namespace Beamformer.Host.Tests.Instruments;

public sealed class SerialInstrumentTests : IAsyncDisposable
{
    private const string Cut = "--vna usb --positioner sim:// --theta 60 --step 10";

    private readonly Lab _lab = new();

    public ValueTask DisposeAsync() => _lab.DisposeAsync();

    [Theory]
    [InlineData("nanovna2")]
    [InlineData("litevna")]
    public async Task A_NanoVNA_V2_calibrates_and_cuts_and_gets_its_screen_back(string scheme)
    {
        using var vna = new MockNanoVnaV2(_lab.S21);
        await _lab.Start("", $"{scheme}://{vna.Path}");
        await _lab.Calibrate("usb");
        await _lab.Cut(Cut);
        await Eventually.True(() => vna.Registers[0x26] == 2, "it leaves USB mode");
        Assert.Equal(Convert.FromHexString("0094357700000000"), vna.Registers[..8]);
        Assert.Equal([1, 0, 1, 0], vna.Registers[0x20..0x24]);
    }

    [Theory]
    [InlineData("nanovna", true)]
    [InlineData("nanovna", false)]
    [InlineData("tinysa", false)]
    public async Task A_shell_instrument_calibrates_and_cuts_and_is_left_as_it_was(string scheme, bool hasBinary)
    {
        using var shell = new MockShell(_lab.S21, isTinySa: scheme == "tinysa") { HasBinary = hasBinary };
        var before = shell.Settings.ToDictionary();
        await _lab.Start("", $"{scheme}://{shell.Path}{(hasBinary ? "?ifbw=100" : "")}");
        await _lab.Calibrate("usb");
        await _lab.Cut(Cut);
        Assert.Equal(before, shell.Settings.ToDictionary());
        Assert.Contains(scheme == "tinysa" ? "scan 2000000000 2000000000 2 3" : "scan 2000000000 2000000000 1 157", shell.Heard);
        Assert.Equal(hasBinary, shell.Heard.Contains("bandwidth 39"));
    }

    [Fact]
    public async Task A_binary_reading_may_look_like_the_prompt()
    {
        var value = BitConverter.ToSingle("ch> "u8);
        using var shell = new MockShell(_ => new Complex(value, 1));
        await _lab.Start("", $"nanovna://{shell.Path}");
        var found = JsonNode.Parse((await _lab.Ok("instrument try --vna usb --frequency 1GHz --json")).Out)!["instrument"]!;
        Assert.Equal(("Board: NanoVNA-H 4, 1.2.27", 0.0), ((string)found["identity"]!, (double)found["levelDb"]!));
    }

    [Theory]
    [InlineData("nanovna2", "v2", "3.5GHz", "beyond the 3 GHz of this board")]
    [InlineData("nanovna2", "loader", "2GHz", "boot loader")]
    [InlineData("nanovna2", "h", "2GHz", "not a NanoVNA V2")]
    [InlineData("nanovna", "h", "3GHz", "frequency range is invalid")]
    [InlineData("nanovna", "tiny", "2GHz", "use tinysa://")]
    [InlineData("tinysa", "h", "2GHz", "not a tinySA")]
    [InlineData("tinysa", "absent", "2GHz", "absent")]
    public async Task What_is_wrong_with_one_is_named(string scheme, string device, string frequency, string cause)
    {
        using var v2 = new MockNanoVnaV2(_ => 1);
        using var shell = new MockShell(_ => 1, isTinySa: device == "tiny");
        v2.Registers[0xF3] = (byte)(device == "loader" ? 0xFF : 1);
        var path = device switch
        {
            "v2" or "loader" => v2.Path,
            "absent" => _lab.PathOf("absent"),
            _ => shell.Path,
        };
        await _lab.Start("", $"{scheme}://{path}");
        var result = await _lab.Run($"instrument try --vna usb --frequency {frequency}");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task A_request_opens_only_a_port_that_was_named_and_only_as_what_it_was_named()
    {
        using MockShell named = new(_ => 1),
            other = new(_ => 1);
        await _lab.Start("", $"nanovna://{named.Path}");
        foreach (
            var url in new[]
            {
                $"nanovna://{other.Path}",
                $"nanovna2://{named.Path}",
                $"nanovna://{named.Path}/../{Path.GetFileName(other.Path)}",
            }
        )
        {
            var refused = await _lab.Run($"calibrate pattern --frequency 2GHz --probe 90,0 --vna {url}");
            Assert.Equal(2, refused.ExitCode);
            Assert.Contains("--instrument vna=", refused.Error);
        }

        Assert.Empty(named.Heard.Concat(other.Heard));
        Assert.Contains("all the same", (await _lab.Ok($"instrument try --vna nanovna://{named.Path}?ifbw=100")).Error);
        Assert.Matches(@"^usb +nanovna:.*\ntable +rotctld:", (await _lab.Ok("instrument list")).Out);
        Assert.Contains("usb", (await _lab.Run("instrument try --vna ubs")).Error);
    }
}
