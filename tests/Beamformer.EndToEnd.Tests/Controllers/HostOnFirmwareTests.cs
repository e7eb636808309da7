using Beamformer.Hardware;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>The real service drives the real firmware binary, and the chips' states are decoded from its wires.</summary>
public sealed class HostOnFirmwareTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task Every_kind_of_link_latches_the_same_codes()
    {
        using var tap = new SpidevTap();
        await tap.InstallGpio();
        using var uno = await SimulatedUno.Start();
        using var emulator = new RunningEmulator();
        await emulator.UntilReady();
        using var simulated = RunningProgram.Serve(["--config", Bench.SpiConfig, "--simulate"]);
        using var onSpidev = RunningProgram.Serve(["--config", Bench.SpiConfig], tap.Wrapper);
        using var onEmulator = Serve(emulator.Port);
        using var onFirmware = Serve(uno.Port);
        using ApiClient reference = await simulated.Api(),
            spidev = await onSpidev.Api(),
            emulated = await onEmulator.Api(),
            firmware = await onFirmware.Api();

        // The small second step changes only some chips, so it is sent as a partial frame.
        Func<ApiClient, Task>[] commands =
        [
            api => api.Steer(110, 250),
            api => api.Steer(110.2, 250),
            api => api.Ok("POST", "safe"),
            api => api.Steer(20, 45, 1.8e9),
        ];
        (int Phase, int Attenuation)[] before = [];
        foreach (var command in commands)
        {
            foreach (var api in new[] { reference, spidev, emulated, firmware })
            {
                await command(api);
            }

            var expected = await reference.Codes("simulator/elements");
            Assert.NotEqual(before, expected);
            Assert.Equal(expected, tap.DecodeBench());
            Assert.Equal(expected, Bench.Decode(uno.Wires));
            await Eventually.True(() => emulator.Codes.SequenceEqual(expected), "the emulator prints the same codes");
            before = expected;
        }
    }

    [Fact]
    public async Task The_watchdog_makes_the_array_safe_after_the_host_is_killed()
    {
        using var uno = await SimulatedUno.Start();
        using var service = Serve(uno.Port);
        using var api = await service.Api();
        await SteerAndCheck(api, uno);

        await service.Signal("KILL");
        Assert.Equal(128 + 9, await service.ExitCode());
        await Eventually.True(() => IsSafe(uno.Wires), "the watchdog makes the array safe");
    }

    [Fact]
    public async Task The_host_brings_a_reset_controller_back_safe_and_can_steer_again()
    {
        using var uno = await SimulatedUno.Start();
        using var service = Serve(uno.Port);
        using var api = await service.Api();
        await SteerAndCheck(api, uno);

        // The chips keep the beam through the controller's reset, so only the host can have made them safe.
        await uno.Reset();
        await Eventually.True(() => IsSafe(uno.Wires), "the host makes the array safe");
        await api.UntilState("safe");
        Assert.NotNull((await api.Get("status"))["lastFault"]);
        await SteerAndCheck(api, uno);
    }

    [Fact]
    public async Task The_shipped_serial_sphere_fits_two_Unos()
    {
        using SimulatedUno north = await SimulatedUno.Start(),
            south = await SimulatedUno.Start();
        var text = File.ReadAllText(Repository.PathOf("hw-config/serial-92.json"))
            .Replace("/dev/ttyACM0", north.Port)
            .Replace("/dev/ttyACM1", south.Port)
            .Replace("\"watchdogMs\": 500", "\"watchdogMs\": 0, \"timeoutMs\": 60000");
        var config = _folder.Write("sphere.json", text);
        using var service = RunningProgram.Serve(["--config", config]);
        using var api = await service.Api();
        await api.UntilState("safe");
        await api.Steer(60, 30);

        var wiring = ArrayConfiguration.Load(config).Wiring;
        var chips = new Simulator(wiring, wiring.Links, "pe44820", "hmc624a");
        Bench.Replay(north.Wires, chips.BusOf("north"));
        Bench.Replay(south.Wires, chips.BusOf("south"));
        Assert.Equal(await api.Codes(), chips.Codes().Select(codes => (codes.PhaseCode, codes.AttenuationCode)));
    }

    public void Dispose() => _folder.Dispose();

    private static bool IsRfEnabled(string[] wires) =>
        wires.LastOrDefault(line => line.StartsWith("pin 0 ", StringComparison.Ordinal)) == "pin 0 1";

    private static bool IsSafe(string[] wires) => !IsRfEnabled(wires) && Bench.Decode(wires).All(chip => chip.Attenuation == 63);

    private static async Task SteerAndCheck(ApiClient api, SimulatedUno uno)
    {
        Assert.True(IsSafe(uno.Wires));
        await api.Steer(60, 30);
        var chips = Bench.Decode(uno.Wires);
        Assert.Equal(await api.Codes(), chips);
        Assert.Contains(chips, chip => chip.Attenuation < 63);
        Assert.True(IsRfEnabled(uno.Wires));
    }

    private RunningProgram Serve(string port) => RunningProgram.Serve(["--config", Bench.SerialConfig(_folder, port)]);
}
