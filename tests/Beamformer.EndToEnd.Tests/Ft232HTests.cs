using System.Net;
using System.Runtime.InteropServices;

namespace Beamformer.EndToEnd.Tests;

public sealed class Ft232HTests : IDisposable
{
    private const int RfEnablePin = 5;

    private readonly ScratchFolder _folder = new();
    private readonly FakeFt232H _adapter = new();

    public void Dispose()
    {
        _adapter.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("", 3, 4)]
    [InlineData(""" "selectPins": [4, 9], """, 4, 9)]
    [InlineData(""" "selectPins": [15, 3], "carrierSelect": 4, "serialNumber": "FAKE0001", """, 15, 3)]
    public async Task The_pins_carry_safe_then_the_beam_then_safe_again(string keys, int phasePin, int gainPin)
    {
        await _adapter.Install();
        using var service = RunningProgram.Serve(Config(keys), _adapter.Wrapper);
        using var api = await service.Api();
        Assert.All(Chips(phasePin, gainPin), chip => Assert.Equal((0, 63), chip));
        Assert.Equal("z0", RfEnableHistory());

        await api.Steer(110, 250);
        Assert.Equal(await api.Codes(), Chips(phasePin, gainPin));
        Assert.Contains(Chips(phasePin, gainPin), chip => chip.Attenuation < 63);
        Assert.Equal("z01", RfEnableHistory());

        await service.Signal("TERM");
        Assert.Equal(0, await service.ExitCode());
        Assert.All(Chips(phasePin, gainPin), chip => Assert.Equal(63, chip.Attenuation));
        Assert.Equal("z010", RfEnableHistory());
        Assert.Equal(('1', '1'), (_adapter.Levels[^1][phasePin], _adapter.Levels[^1][gainPin]));

        // The library alone would turn 8 MHz into 10 MHz.
        Assert.Equal(7_500_000, Assert.Single(_adapter.ClocksHz));
    }

    [Fact]
    public async Task An_unplugged_adapter_is_a_503_and_comes_back_safe()
    {
        await _adapter.Install();
        using var service = RunningProgram.Serve(Config(), _adapter.Wrapper);
        using var api = await service.Api();
        await api.Steer(110, 250);

        _adapter.Unplug();
        var (status, problem) = await api.Send("PUT", "beam", ApiClient.Pencil(5, 5));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
        Assert.Contains("Link \"usb\" is down", (string)problem["detail"]!);

        _adapter.PlugIn();
        await api.UntilState("safe");
        Assert.All(Chips(3, 4), chip => Assert.Equal(63, chip.Attenuation));
        await api.Steer(40, 300);
        Assert.Equal(await api.Codes(), Chips(3, 4));
        Assert.Equal("z01z01", RfEnableHistory());
        Assert.Equal(7_500_000, Assert.Single(_adapter.ClocksHz));
    }

    [Fact]
    public async Task A_wrong_serial_number_or_no_adapter_is_said_plainly()
    {
        await _adapter.Install();
        Assert.Contains("those plugged in are: FAKE0001", await Refusal(""" "serialNumber": "OTHER", """));
        _adapter.Unplug();
        Assert.Contains("no FT232H is plugged in", await Refusal());
        Assert.Empty(_adapter.Levels);
    }

    [Fact]
    public async Task A_missing_library_is_said_plainly()
    {
        Assert.SkipWhen(
            !OperatingSystem.IsLinux() || NativeLibrary.TryLoad("libftd2xx.so", out _),
            "This needs Linux without FTDI's library."
        );
        Assert.Contains("D2XX library (ftd2xx) is not installed", await Refusal());
    }

    private async Task<string> Refusal(string keys = "")
    {
        using var service = RunningProgram.Serve(Config(keys), _adapter.Wrapper);
        Assert.Equal(1, await service.ExitCode());
        Assert.DoesNotContain(service.Error, line => line.Contains("Exception"));
        return Assert.Single(service.Error, line => line.StartsWith("error: ", StringComparison.Ordinal));
    }

    private (int Phase, int Attenuation)[] Chips(params int[] selectPins) => SpidevTap.DecodeBench(_adapter.Transfers(selectPins));

    private string RfEnableHistory() =>
        _adapter.Levels.Aggregate("z", (history, levels) => history[^1] == levels[RfEnablePin] ? history : history + levels[RfEnablePin]);

    private string[] Config(string keys = "") =>
        [
            "--config",
            _folder.Write(
                "array.json",
                $$"""
                {
                  "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.05, "subdivisions": 1 },
                  "links": { "usb": { "kind": "ft232h", {{keys}} "clockHz": 8e6, "rfEnablePin": {{RfEnablePin}} } },
                  "banks": [
                    { "link": "usb", "select": 0, "parts": ["pe44820"], "elements": "0-11" },
                    { "link": "usb", "select": 1, "parts": ["hmc624a"], "elements": "0-11" }
                  ]
                }
                """
            ),
        ];
}
