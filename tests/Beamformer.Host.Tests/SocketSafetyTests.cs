using System.Net;
using System.Net.Sockets;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests;

public sealed class SocketSafetyTests : SocketTest
{
    [Theory]
    [InlineData("SCPI", "BEAM:DIR 9,9")]
    [InlineData("rotctld", "P 9 9")]
    public async Task A_browser_is_dropped_before_its_text_runs(string protocol, string command)
    {
        await Api.Steer(60, 30);
        string[] openings =
        [
            "POST / HTTP/1.1\r\n\r\n",
            "BREW x HTTP/1.0\n",
            "host: a\r\n",
            $"POST /{new string('a', 70_000)} HTTP/1.1\r\n",
            "\u0016\u0003\u0001\u0002\n",
        ];
        foreach (var opening in openings)
        {
            using var browser = Connect(protocol);

            // The service may hang up while this is still being sent.
            Assert.True(Record.Exception(() => browser.Send($"{opening}{command}\n")) is null or SocketException);
            await browser.SeeClosed();
        }

        await SeeChipsHold(ApiClient.Pencil(60, 30));
    }

    [Fact]
    public async Task A_huge_block_ends_the_connection_and_an_unfinished_line_never_runs()
    {
        Scpi.Send("WEIG #9999999999\nOUTP ON\n");
        await Scpi.SeeClosed();
        using var cut = Connect("SCPI");
        cut.Send("OUTP 1");
        cut.Socket.Shutdown(SocketShutdown.Send);
        await cut.SeeClosed();
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Connections_are_limited_and_a_place_that_is_given_up_is_free_again()
    {
        Assert.Equal("1", await Scpi.Ask("*OPC?"));
        var others = Enumerable.Range(1, SocketServer.MaxConnections - 1).Select(_ => Connect("SCPI")).ToList();
        foreach (var other in others)
        {
            Assert.Equal("1", await other.Ask("*OPC?"));
        }

        // The one that has been unused the longest makes room.
        using var extra = Connect("SCPI");
        Assert.Equal("1", await extra.Ask("*OPC?"));
        await Scpi.SeeClosed();

        others.ForEach(other => other.Socket.Shutdown(SocketShutdown.Send));
        await Task.WhenAll(others.Select(other => other.SeeClosed()));
        others.ForEach(other => other.Dispose());
        using var next = Connect("SCPI");
        Assert.Equal(("1", "1"), (await next.Ask("*OPC?"), await extra.Ask("*OPC?")));
    }

    [Fact]
    public async Task A_client_that_never_reads_holds_up_no_one()
    {
        Scpi.Send(string.Concat(Enumerable.Repeat("WEIG:LATC?\n", 3000)));
        await Eventually.True(() => Scpi.Socket.Available > 0, "replies pile up");
        using var other = Connect("SCPI");
        await other.Do("FREQ 2e9;BEAM:DIR 1,2;:OUTP ON");
        await SeeChipsHold(ApiClient.Pencil(1, 2));
    }

    [Fact]
    public async Task Only_listed_clients_are_served()
    {
        var sockets = new SocketSettings
        {
            ScpiPort = 0,
            RotctldPorts = [0],
            Allowed = AllowList.Parse("127.0.0.2, 127.0.1.0/24,::1", ""),
        };
        await using var service = await TestService.Start(options: new ServiceOptions { Sockets = sockets });
        using LineClient named = new(service.PortOf("SCPI"), "127.0.0.2"),
            ranged = new(service.PortOf("rotctld"), "127.0.1.77");
        using LineClient near = new(service.PortOf("SCPI"), "127.0.0.3"),
            local = new(service.PortOf("rotctld"));
        Assert.Equal(("1", "RPRT 0"), (await named.Ask("*OPC?"), await ranged.Ask("S")));
        await Task.WhenAll(near.SeeClosed(), local.SeeClosed());
    }

    [Theory]
    [InlineData("--scpi-port 0 --bind 0.0.0.0", "--allow")]
    [InlineData("--scpi-port 0 --allow 127.1", "not an IP address")]
    [InlineData("--scpi-port 0 --allow 127.0.0.2/8", "not a range")]
    [InlineData("--scpi-port 0 --allow 127.0.0.0/33", "not a range")]
    [InlineData("--rotctld-port 70000", "out of range")]
    [InlineData("--allow 127.0.0.2", "both are off")]
    public async Task Unsound_flags_are_refused(string flags, string message)
    {
        var result = await CliResult.Of($"serve --urls http://127.0.0.1:0 {flags}");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public async Task A_port_in_use_is_a_fault_and_the_hardware_is_never_opened()
    {
        using var folder = new ScratchFolder();
        var taken = new IPEndPoint(IPAddress.Loopback, Running.PortOf("SCPI"));
        var result = await CliResult.Of(
            $"serve --urls http://127.0.0.1:0 --scpi-port {taken.Port} --state-dir {folder.Root} --log-bus {folder.Write("bus.log", "")}"
        );
        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith($"error: Cannot listen for SCPI on {taken}: ", result.Error);
        Assert.Empty(File.ReadAllLines(folder.PathOf("bus.log")));
    }
}
