using Beamformer.EndToEnd.Tests.Controllers;

namespace Beamformer.EndToEnd.Tests;

/// <summary>Lines that must not move as a link opens, through the real drivers of the GPIO and serial libraries.</summary>
public sealed class IdleLineTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("libgpiod2")]
    public async Task With_libgpiod_2_RF_enable_starts_low_and_then_the_selects_start_high(string driver)
    {
        using var tap = new SpidevTap();
        await tap.InstallGpio();
        await RunningProgram.RunOther([.. tap.Wrapper, RunningProgram.Beamformer, "check", "--config", WithSelectPins(driver)]);
        Assert.Equal([(4, false), (5, true), (6, true)], tap.PinChanges.Take(3).Select(change => (change.Pin, change.High)));
    }

    [Fact]
    public async Task With_sysfs_each_pin_is_given_its_level_as_its_direction()
    {
        using var tap = new SpidevTap();
        int[] pins = [4, 5, 6];
        foreach (var pin in pins)
        {
            Directory.CreateDirectory(_folder.PathOf($"class/gpio/gpio{pin}"));
            _folder.Write($"class/gpio/gpio{pin}/direction", "in");
            _folder.Write($"class/gpio/gpio{pin}/value", "0");
        }

        // The mount is seen only inside the tap. Plain files do not read back as the kernel's would, so the program ends after opening.
        string[] withPins = ["sh", "-c", """mount --bind "$0" /sys/class && exec "$@" """, _folder.PathOf("class")];
        using var check = new RunningProgram([
            .. tap.Wrapper,
            .. withPins,
            RunningProgram.Beamformer,
            "check",
            "--config",
            WithSelectPins("sysfs"),
        ]);
        await check.ExitCode();
        Assert.Equal(["low", "high", "high"], pins.Select(pin => File.ReadAllText(_folder.PathOf($"class/gpio/gpio{pin}/direction"))));
    }

    [Fact]
    public async Task DTR_and_RTS_stay_high_so_that_no_later_open_can_raise_them()
    {
        var (library, log) = (_folder.PathOf("modem.so"), _folder.PathOf("modem.log"));
        await StandIn.Build("FakeModemLines/modem.c", library);
        using var emulator = new RunningEmulator();
        await emulator.UntilReady();
        using var service = RunningProgram.Serve(
            ["--config", Bench.SerialConfig(_folder, emulator.Port)],
            "env",
            $"LD_PRELOAD={library}",
            $"FAKE_MODEM_LOG={log}"
        );
        using var api = await service.Api();
        await api.UntilState("safe");
        Assert.Equal(["DTR 1 RTS 1"], File.ReadAllLines(log).Distinct());
    }

    private string WithSelectPins(string driver) =>
        _folder.Write(
            "array.json",
            $$"""
            {
              "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.05, "subdivisions": 1 },
              "links": { "pi": { "kind": "spi", "selectPins": [5, 6], "rfEnablePin": 4, "gpio": { "driver": "{{driver}}" } } },
              "banks": [{ "link": "pi", "select": "0-1", "parts": ["generic-phase-8", "hmc624a"], "elements": "all" }]
            }
            """
        );
}
