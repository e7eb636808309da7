using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Soak;

/// <summary>
/// Clients that stop reading, or vanish in mid-sentence. What they leave unfinished would latch a wrong frame if it were run.
/// </summary>
internal sealed class Nuisances(Rig rig, Tally tally) : IDisposable
{
    private const int MaxStalled = 4;

    private readonly Queue<Socket> _stalled = new();

    private string Upgrade =>
        $"GET /api/v1/events HTTP/1.1\r\nHost: {rig.Http}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
        + "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: c29hayBzb2FrIHNvYWsgIQ==\r\n\r\n";

    /// <summary>Adds a WebSocket and a SCPI client that read no more, and lets the oldest two vanish.</summary>
    public async Task StallAsync()
    {
        await StallAsync(rig.Http, Upgrade, "HTTP/1.1 101", "slow WebSocket readers");
        await StallAsync(rig.Scpi, string.Concat(Enumerable.Repeat("WEIG:LATC?\n", 1000)), "#", "slow SCPI readers");
        while (_stalled.Count > MaxStalled)
        {
            _stalled.Dequeue().Close(0);
        }
    }

    public async Task VanishAsync(Random random)
    {
        var (address, text) = random.Pick<(IPEndPoint, string)>([
            (rig.Scpi, "BEAM:DIR 1,2"),
            (rig.Scpi, "WEIG #3672abc"),
            (rig.Scpi, "*IDN?\n"),
            (rig.Scpi, "POST / HTTP/1.1\r\n\r\nBEAM:DIR 1,2\n"),
            (rig.Rotctld, "P 1 2"),
            (rig.Rotctld, "POST / HTTP/1.1\r\n\r\nP 1 2\n"),
            (
                rig.Http,
                $"PUT /api/v1/beam HTTP/1.1\r\nHost: {rig.Http}\r\nContent-Length: 99\r\n\r\n{{\"frequencyHz\":2e9,\"beams\":[{{}}]}}"
            ),
            (rig.Http, Upgrade),
        ]);
        using var socket = await OpenAsync(address, text);
        socket.LingerState = new LingerOption(random.Next(2) == 0, 0);
        tally.Count("vanished clients");
    }

    public void Dispose()
    {
        while (_stalled.TryDequeue(out var socket))
        {
            socket.Dispose();
        }
    }

    private static async Task<Socket> OpenAsync(IPEndPoint address, string text)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 2048 };
        await socket.ConnectAsync(address).WaitAsync(Patience.Limit);
        await socket.SendAsync(Encoding.ASCII.GetBytes(text)).WaitAsync(Patience.Limit);
        return socket;
    }

    private async Task StallAsync(IPEndPoint address, string text, string expected, string kind)
    {
        var (socket, start) = (await OpenAsync(address, text), new byte[expected.Length]);
        _stalled.Enqueue(socket);
        await using var stream = new NetworkStream(socket);
        await stream.ReadExactlyAsync(start).AsTask().WaitAsync(Patience.Limit);
        tally.Count(
            Encoding.ASCII.GetString(start) == expected ? kind : throw new InvalidDataException($"One of the {kind} was turned away.")
        );
    }
}
