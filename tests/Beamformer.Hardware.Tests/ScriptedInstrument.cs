using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Beamformer.Hardware.Tests;

/// <summary>Plays one side of a literal dialogue, whose steps are "line" or "line => reply". It may span connections.</summary>
internal sealed class ScriptedInstrument : IDisposable
{
    public const string Disconnect = "(disconnect)";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<string> _heard = [];
    private readonly string[][] _steps;

    public ScriptedInstrument(IEnumerable<string> dialogue, int chunkBytes = 4096)
    {
        _steps = [.. dialogue.Select(step => step.Split(" => "))];
        _listener.Start();
        Address = _listener.LocalEndpoint.ToString()!;
        _ = Task.Run(() => PlayAsync(chunkBytes));
    }

    public string Address { get; }

    public IEnumerable<string> Heard => _heard;

    public void AssertHeardAllAndNothingElse() => Assert.Equal(_steps.Select(step => step[0]), _heard);

    public void Dispose() => _listener.Dispose();

    private async Task PlayAsync(int chunkBytes)
    {
        using (_listener)
        {
            while (_heard.Count < _steps.Length)
            {
                await ConverseAsync(chunkBytes);
            }
        }
    }

    private async Task ConverseAsync(int chunkBytes)
    {
        using var client = await _listener.AcceptTcpClientAsync();
        client.NoDelay = true;
        using var reader = new StreamReader(client.GetStream());
        while (await reader.ReadLineAsync() is { } line)
        {
            _heard.Enqueue(line);
            if (_heard.Count > _steps.Length)
            {
                return;
            }

            if (_steps[_heard.Count - 1] is [_, var reply])
            {
                if (reply == Disconnect)
                {
                    return;
                }

                foreach (var chunk in Encoding.Latin1.GetBytes(reply + "\n").Chunk(chunkBytes))
                {
                    await reader.BaseStream.WriteAsync(chunk);
                }
            }
        }
    }
}
