using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>Answers lines on a free loopback port.</summary>
internal sealed class LoopbackLineServer : IDisposable
{
    private const int MaxLineLength = 4096;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stopping = new();
    private readonly Func<string, string?> _answer;

    /// <summary>Starts to listen.</summary>
    /// <param name="answer">The reply to a line, or null for none. Clients call it at the same time.</param>
    public LoopbackLineServer(Func<string, string?> answer)
    {
        _answer = answer;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        var stopping = _stopping.Token;
        _ = Task.Run(() => AcceptAsync(stopping));
    }

    public int Port { get; }

    public void Dispose()
    {
        _stopping.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync(CancellationToken stopping)
    {
        try
        {
            while (true)
            {
                var socket = await _listener.AcceptSocketAsync(stopping);
                _ = Task.Run(() => ServeAsync(socket, stopping), CancellationToken.None);
            }
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // Disposed.
        }
    }

    private async Task ServeAsync(Socket socket, CancellationToken stopping)
    {
        using var client = socket;
        var buffer = new byte[MaxLineLength];
        var pending = "";
        try
        {
            client.NoDelay = true;
            while (pending.Length <= MaxLineLength && await client.ReceiveAsync(buffer, stopping) is > 0 and var count)
            {
                var lines = (pending + Encoding.Latin1.GetString(buffer, 0, count)).Split('\n');
                pending = lines[^1];
                foreach (var line in lines[..^1])
                {
                    // A web page can post to a loopback port, and its body must not be run as commands.
                    if (line.Contains(" HTTP/"))
                    {
                        return;
                    }

                    if (_answer(line.Trim()) is { } reply)
                    {
                        await client.SendAsync(Encoding.ASCII.GetBytes(reply + "\n"), stopping);
                    }
                }
            }
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            // The client left, or the server was disposed.
        }
    }
}
