using System.Net.Sockets;
using System.Text;
using Beamformer.EndToEnd.Tests.Controllers;

namespace Beamformer.EndToEnd.Tests;

/// <summary>The test holds the datagram socket that systemd would.</summary>
public sealed class SystemdTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Socket _socket;

    public SystemdTests()
    {
        Repository.Require(OperatingSystem.IsLinux(), "systemd is only on Linux");
        _socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        _socket.Bind(new UnixDomainSocketEndPoint(_folder.PathOf("notify")));
    }

    public void Dispose()
    {
        _socket.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("500")]
    [InlineData("50000000")]
    public async Task It_is_ready_once_safe_and_pings_when_idle_and_during_a_scan(string dwellUs)
    {
        using var program = Serve();
        Assert.Equal(["STATUS=Every link is up."], await MessagesBefore("READY=1"));
        using var api = await program.Api();
        Assert.All(await api.Codes("simulator/elements"), codes => Assert.Equal(127, codes.Attenuation));
        await FreshPings();

        await api.Ok(
            "PUT",
            "scan",
            $$"""{ "search": { "command": {{ApiClient.Pencil(90, 0)}}, "points": 50 }, "dwellUs": {{dwellUs}}, "repeat": 0 }"""
        );
        await FreshPings();
        Assert.Equal("scanning", await api.State());

        await program.Signal("TERM");
        await MessagesBefore("STOPPING=1");
        Assert.Equal(0, await program.ExitCode());
    }

    [Fact]
    public async Task It_is_not_ready_until_an_absent_controller_has_been_made_safe()
    {
        using var program = Serve("--config", Bench.SerialConfig(_folder, _folder.PathOf("port")));
        Assert.StartsWith($"STATUS=Link \"{Bench.Link}\" is down", Assert.Single(await MessagesBefore("WATCHDOG=1")));
        Assert.DoesNotContain("READY=1", await MessagesBefore("WATCHDOG=1"));

        using var emulator = new RunningEmulator();
        await emulator.UntilReady();
        File.CreateSymbolicLink(_folder.PathOf("port"), emulator.Port);
        Assert.Equal("STATUS=Every link is up.", (await MessagesBefore("READY=1"))[^1]);
        await Eventually.True(
            () => emulator.Codes is { Length: 12 } codes && codes.All(code => code.Attenuation == 63),
            "the chips are safe"
        );
    }

    [Fact]
    public async Task A_socket_that_is_gone_costs_one_warning_and_not_the_service()
    {
        File.Delete(_folder.PathOf("notify"));
        using var program = Serve();
        using var api = await program.Api();
        await api.Steer(60, 30);
        await program.Signal("TERM");
        Assert.Equal(0, await program.ExitCode());
        Assert.Single(program.Error, line => line.Contains("systemd cannot be reached", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Systemd_finds_nothing_wrong_with_the_unit()
    {
        var unit = await File.ReadAllTextAsync(Repository.PathOf("tools/deploy/beamformer.service"), TestContext.Current.CancellationToken);
        var path = _folder.Write(
            "beamformer.service",
            unit.Replace("/opt/beamformer/beamformer", RunningProgram.Beamformer, StringComparison.Ordinal)
        );
        using var verify = new RunningProgram([Repository.Program("systemd-analyze"), "verify", "--man=no", path]);
        Assert.Equal(0, await verify.ExitCode());

        // An unknown key is only a warning.
        Assert.DoesNotContain(verify.Error, line => line.Contains("beamformer.service", StringComparison.Ordinal));
    }

    private RunningProgram Serve(params string[] arguments) =>
        RunningProgram.Serve(arguments, "env", $"NOTIFY_SOCKET={_folder.PathOf("notify")}", "WATCHDOG_USEC=400000");

    private async Task FreshPings()
    {
        while (_socket.Available > 0)
        {
            await Receive(TestContext.Current.CancellationToken);
        }

        for (var ping = 0; ping < 4; ping++)
        {
            Assert.Empty(await MessagesBefore("WATCHDOG=1"));
        }
    }

    private async Task<List<string>> MessagesBefore(string wanted)
    {
        // Only a guard against hanging.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var messages = new List<string>();
        while (await Receive(patience.Token) is var message && message != wanted)
        {
            messages.Add(message);
        }

        return messages;
    }

    private async Task<string> Receive(CancellationToken cancellation)
    {
        var buffer = new byte[4096];
        return Encoding.UTF8.GetString(buffer, 0, await _socket.ReceiveAsync(buffer, cancellation));
    }
}
