using System.Net;
using System.Text.Json.Nodes;

namespace Beamformer.EndToEnd.Tests;

public sealed class EmulateTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_stalled_controller_is_a_503_and_a_killed_host_leaves_it_safe()
    {
        using var cable = new PtyCable();
        var config = Config($$"""{ "kind": "serial", "port": "{{cable.HostPath}}", "watchdogMs": 2000, "timeoutMs": 1500 }""");
        using var controller = RunningProgram.Start("emulate", "--config", config, "--link", "usb", "--port", cable.DevicePath);
        using var service = RunningProgram.Serve(["--config", config]);
        using var api = await service.Api();
        await SteerAndSee(api, controller);

        await controller.Signal("STOP");
        var (status, problem) = await api.Send("PUT", "beam", ApiClient.Pencil(5, 5));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
        Assert.Contains("Link \"usb\" is down", (string)problem["detail"]!);
        Assert.False((bool)(await api.Get("status"))["links"]![0]!["up"]!);
        await controller.Signal("CONT");
        await SteerAndSee(api, controller);

        await service.Signal("KILL");
        await Eventually.True(() => Last(controller).All(chip => chip.Attenuation == 63), "the watchdog trips");
    }

    [Fact]
    public async Task A_controller_over_TCP_is_driven_and_its_loss_does_not_hang_shutdown()
    {
        using var controller = RunningProgram.Start("emulate", "--config", Config("""{ "kind": "simulated" }"""), "--tcp-port", "0");
        await Eventually.True(() => !controller.Error.IsEmpty, "it listens");
        var config = Config(
            $$"""{ "kind": "tcp", "host": "127.0.0.1", "port": {{controller.Error.First().Split(':')[^1]}}, "watchdogMs": 3000, "timeoutMs": 3000 }"""
        );
        Assert.Contains("Link usb  up (tcp", string.Join('\n', await RunningProgram.Run("check", "--config", config)));
        using var service = RunningProgram.Serve(["--config", config]);
        using var api = await service.Api();
        await SteerAndSee(api, controller);

        await controller.Signal("TERM");
        await api.UntilState("faulted");
        await service.Signal("TERM");
        Assert.Equal(1, await service.ExitCode());
        Assert.Contains(service.Error, line => line.Contains("the array may not be safe"));
    }

    private static (int Phase, int Attenuation)[] Last(RunningProgram controller) =>
        ApiClient.CodesIn(JsonNode.Parse(controller.Out.LastOrDefault() ?? """{"elements":[]}""")!);

    private static async Task SteerAndSee(ApiClient api, RunningProgram controller)
    {
        await api.UntilState("safe");
        await api.Steer(40, 300);
        var codes = await api.Codes();
        await Eventually.True(() => Last(controller).SequenceEqual(codes), "the controller prints the beam");
    }

    private string Config(string link) =>
        _folder.Write(
            "array.json",
            $$"""
            {
              "version": 1, "band": { "minHz": 2e9, "maxHz": 2e9 }, "array": { "radiusM": 0.15, "subdivisions": 3 }, "links": { "usb": {{link}} },
              "banks": [
                { "link": "usb", "select": "0-5", "parts": ["pe44820"], "elements": "all" },
                { "link": "usb", "select": 6, "parts": ["hmc624a"], "elements": "all" }
              ]
            }
            """
        );
}
