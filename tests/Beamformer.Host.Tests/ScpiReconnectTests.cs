using System.Net;
using System.Net.Sockets;
using Beamformer.Host.Scpi;

namespace Beamformer.Host.Tests;

/// <summary>Clients that open a connection for each command.</summary>
public sealed class ScpiReconnectTests : SocketTest
{
    private const string NoError = "0,\"No error\"";

    [Fact]
    public async Task An_error_outlives_its_connection_and_is_read_once()
    {
        await Tell("FREQ 2.4GHZ");
        await Tell("OUTP ON");
        Assert.Equal("-222,\"Data out of range;2400000000 is out of range; use 1700000000 to 2200000000 HZ.\"", await Ask("SYST:ERR?"));
        Assert.Equal(NoError, await Ask("SYST:ERR?"));
    }

    [Fact]
    public async Task A_client_that_does_not_wait_for_the_close_gets_each_error_in_turn()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "only Linux tells that a client has hung up");
        for (var round = 0; round < 100; round++)
        {
            using (var setting = Connect("SCPI"))
            {
                setting.Send($"BEAM:DIR 1,2;:NOPE{(char)('A' + (round % 26))}\n");
            }

            using var query = Connect("SCPI");
            Assert.Equal($"-113,\"Undefined header;NOPE{(char)('A' + (round % 26))}\"", await query.Ask("SYST:ERR:ALL?"));
        }
    }

    [Fact]
    public async Task The_registers_and_their_masks_outlive_it_too()
    {
        Assert.Equal(("128", "0"), (await Ask("*ESR?"), await Ask("*ESR?")));
        await Tell("*ESE 16;*SRE 32;STAT:OPER:ENAB 8");
        await Tell("FREQ 2.4GHZ");
        Assert.Equal(("100", "16", "4"), (await Ask("*STB?"), await Ask("*ESR?"), await Ask("*STB?")));
        await Tell("*CLS");
        Assert.Equal("0", await Ask("*STB?"));

        await Api.Ok("PUT", "scan", $$"""{ "steps": [{{ApiClient.Pencil(1, 2)}}] }""");
        await Api.UntilState("active");
        Assert.Equal(("128", "264", "0"), (await Ask("*STB?"), await Ask("STAT:OPER?"), await Ask("STAT:OPER?")));
    }

    [Fact]
    public async Task Clients_that_are_connected_at_once_take_no_errors_from_each_other()
    {
        await Tell("FIRST");
        Assert.Equal(NoError, await Scpi.Ask("SYST:ERR?"));

        using var monitor = Connect("SCPI");
        Assert.Equal("1", await monitor.Ask("*CLS;MINE\n*OPC?"));
        Assert.Equal("-113,\"Undefined header;FIRST\"", await Ask("SYST:ERR:ALL?"));
        await Tell("SECOND");
        Assert.Equal("-113,\"Undefined header;MINE\"", await monitor.Ask("SYST:ERR:ALL?"));
        await HangUp(monitor);
        Assert.Equal("-113,\"Undefined header;SECOND\"", await Ask("SYST:ERR:ALL?"));
    }

    [Fact]
    public async Task Another_address_is_another_client()
    {
        await Tell("NOPE");
        using var other = new LineClient(Running.PortOf("SCPI"), "127.0.0.2");
        Assert.Equal($"{NoError};128", await other.Ask("SYST:ERR?;*ESR?"));
        await HangUp(other);
        Assert.Equal("1", await Ask("SYST:ERR:COUN?"));
    }

    [Fact]
    public async Task What_overlapping_connections_leave_is_bounded()
    {
        var mistakes = string.Concat(Enumerable.Repeat("NOPE\n", 20));
        Assert.Equal("1", await Scpi.Ask($"{mistakes}*OPC?"));
        await Tell(mistakes);
        await HangUp(Scpi);
        Assert.Equal("32", await Ask("SYST:ERR:COUN?"));
        Assert.EndsWith("NOPE\",-350,\"Queue overflow\"", await Ask("SYST:ERR:ALL?"));
    }

    [Fact]
    public void The_client_that_has_been_away_the_longest_is_forgotten()
    {
        var memory = new StatusMemory();
        int[] visits = [0, 1, 0, .. Enumerable.Range(2, StatusMemory.MaxClients - 1)];
        foreach (var client in visits)
        {
            memory.Keep(new IPAddress(client), new StatusState(), new StatusState { EventEnable = 1 });
        }

        Assert.Equal([1, 0, 1], Enumerable.Range(0, 3).Select(client => memory.Recall(new IPAddress(client)).EventEnable));
    }

    private static async Task HangUp(LineClient client)
    {
        client.Socket.Shutdown(SocketShutdown.Send);
        await client.SeeClosed();
    }

    private async Task Tell(string line)
    {
        using var once = Connect("SCPI");
        once.Send($"{line}\n");
        await HangUp(once);
    }

    private async Task<string> Ask(string line)
    {
        using var once = Connect("SCPI");
        var answer = await once.Ask(line);
        await HangUp(once);
        return answer;
    }
}
