using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Beamformer.EndToEnd.Tests.Console;

/// <summary>
/// Passes one connection on to a loopback port, and stops answering after some lines. That holds a run half way, however fast the machine
/// is.
/// </summary>
internal sealed class StallingRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly TcpClient _instrument = new() { NoDelay = true };
    private TcpClient? _client;

    public StallingRelay(int instrumentPort, int replies)
    {
        _listener.Start();
        Stalled = RelayAsync(instrumentPort, replies);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public Task Stalled { get; }

    public void Dispose()
    {
        _listener.Dispose();
        _instrument.Dispose();
        _client?.Dispose();
    }

    private async Task RelayAsync(int instrumentPort, int replies)
    {
        _client = await _listener.AcceptTcpClientAsync();
        await _instrument.ConnectAsync(IPAddress.Loopback, instrumentPort);
        _ = _client.GetStream().CopyToAsync(_instrument.GetStream());
        using var reader = new StreamReader(_instrument.GetStream(), leaveOpen: true);
        for (var reply = 0; reply < replies; reply++)
        {
            await _client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"{await reader.ReadLineAsync()}\n"));
        }
    }
}
