using System.Net;
using System.Net.Sockets;

namespace Soak;

internal enum LinkFault
{
    FlippedBit,
    LostBytes,
    Junk,
    Cut,
}

/// <summary>The cable between the service and its controller, which does the damage that it is told to.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly System.Collections.Concurrent.ConcurrentQueue<LinkFault>[] _due = [new(), new()];
    private readonly Tally _tally;

    public Relay(int controllerPort, Tally tally)
    {
        _tally = tally;
        _listener.Start();
        new Thread(() => Accept(controllerPort)) { IsBackground = true }.Start();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public bool IsCalm => _due.All(faults => faults.IsEmpty);

    /// <summary>Spoils the next bytes that pass in one direction.</summary>
    public void Inject(LinkFault fault, bool towardsController) => _due[towardsController ? 0 : 1].Enqueue(fault);

    public void Dispose() => _listener.Dispose();

    private void Accept(int controllerPort)
    {
        try
        {
            while (true)
            {
                var host = _listener.AcceptSocket();
                var controller = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
                {
                    NoDelay = host.NoDelay = true,
                };
                controller.Connect(IPAddress.Loopback, controllerPort);
                new Thread(() => Pump(host, controller, 0)) { IsBackground = true }.Start();
                new Thread(() => Pump(controller, host, 1)) { IsBackground = true }.Start();
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException or InvalidOperationException)
        {
            // The run is over. If the emulator has died instead, the link stays down and that is reported.
        }
    }

    private void Pump(Socket from, Socket to, int direction)
    {
        var (buffer, random) = (new byte[4096], new Random(direction));
        try
        {
            while (from.Receive(buffer) is > 0 and var count)
            {
                if (!_due[direction].TryDequeue(out var fault))
                {
                    to.Send(buffer.AsSpan(0, count));
                    continue;
                }

                _tally.Count($"link faults, {fault}");
                var (bytes, at) = (buffer[..count], random.Next(count));
                to.Send(
                    fault switch
                    {
                        LinkFault.FlippedBit => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
                        LinkFault.Junk => [.. bytes[..at], .. BitConverter.GetBytes(random.NextInt64()), .. bytes[at..]],
                        _ => bytes[..at],
                    }
                );
                if (fault == LinkFault.Cut)
                {
                    break;
                }
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The other direction was cut.
        }

        from.Dispose();
        to.Dispose();
    }
}
