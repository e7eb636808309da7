using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Beamformer.Hardware.Instruments;

namespace Beamformer.Hardware.Tests;

public class PositionerTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_refused_azimuth_is_tried_a_turn_away_and_the_probe_must_come_to_rest()
    {
        using var rotator = new ScriptedInstrument([
            "p => 0\n0",
            "P 270.00 10.00 => RPRT -1",
            "P -90.00 10.00 => RPRT 0",
            "p => -40\n10",
            "p => -89.6\n10",
            "p => -89.9\n10",
            "p => -89.9\n10",
        ]);
        using var positioner = await Positioner.ConnectAsync($"rotctld://{rotator.Address}?settleMs=0", Token);
        await positioner.MoveAsync(270, 10, Token);
        rotator.AssertHeardAllAndNothingElse();
    }

    [Fact]
    public async Task A_move_that_fails_is_stopped()
    {
        using var rotator = new ScriptedInstrument(["p => 0\n0", "P 5.00 0.00 => RPRT 0", "p => RPRT -6", "S => RPRT 0"]);
        using var positioner = await Positioner.ConnectAsync($"rotctld://{rotator.Address}", Token);
        Assert.Contains("RPRT -6", (await Assert.ThrowsAsync<InstrumentException>(() => positioner.MoveAsync(5, 0, Token))).Message);
        rotator.AssertHeardAllAndNothingElse();
    }

    [Fact]
    public async Task Hamlibs_dummy_rotator_arrives_and_refuses_what_is_beyond_its_limits()
    {
        var port = FreePort();
        using var rotctld = Process.Start(Repository.Program("rotctld"), ["-m", "1", "-T", "127.0.0.1", "-t", $"{port}"]);
        try
        {
            using var positioner = await ConnectOnceListening($"rotctld://127.0.0.1:{port}");
            await positioner.MoveAsync(4, 3, Token);
            using var observer = new TcpClient("127.0.0.1", port);
            using var reader = new StreamReader(observer.GetStream());
            observer.Client.Send("p\n"u8);
            Assert.Equal(("4.00", "3.00"), (await reader.ReadLineAsync(Token), await reader.ReadLineAsync(Token)));
            Assert.Contains("limits", (await Assert.ThrowsAsync<InstrumentException>(() => positioner.MoveAsync(0, -30, Token))).Message);
        }
        finally
        {
            rotctld.Kill();
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static async Task<Positioner> ConnectOnceListening(string url)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return await Positioner.ConnectAsync(url, Token);
            }
            catch (InstrumentException) when (attempt < 300)
            {
                await Task.Delay(100, Token);
            }
        }
    }
}
