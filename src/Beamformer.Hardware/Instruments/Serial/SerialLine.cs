using System.Diagnostics;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Serial;

/// <summary>An instrument's USB serial port. Its calls block, but not for longer than the time-out, and can be cancelled.</summary>
internal sealed class SerialLine : IDisposable
{
    // USB devices ignore it.
    private const int Baud = 115200;
    private const int MaxReplyBytes = 1 << 16;

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(50);

    private readonly byte[] _buffer = new byte[4096];
    private readonly Queue<byte> _received = [];
    private readonly string _name;
    private readonly TimeSpan _timeout;
    private readonly IByteChannel _channel;

    public SerialLine(InstrumentUrl url, TimeSpan timeout)
    {
        _name = url.Name;
        _timeout = timeout;
        _channel = Guarded(() => SerialPorts.Open(url.Device!, Baud, dtr: false));
    }

    public void Write(byte[] bytes) =>
        Guarded(() =>
        {
            _channel.Write(bytes, _timeout);
            return true;
        });

    /// <summary>Reads until the bytes are a whole reply.</summary>
    /// <param name="request">Names what was asked, for a message.</param>
    /// <param name="isWhole">Is asked after every byte.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public byte[] Read(string request, Func<List<byte>, bool> isWhole, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        List<byte> reply = [];
        while (!isWhole(reply))
        {
            while (_received.Count == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!Receive() && Stopwatch.GetElapsedTime(started) > _timeout)
                {
                    throw Failure(request, Invariant($"timed out, with no whole reply within {_timeout.TotalMilliseconds} ms"));
                }
            }

            reply.Add(reply.Count < MaxReplyBytes ? _received.Dequeue() : throw Failure(request, "its reply does not end"));
        }

        return [.. reply];
    }

    public byte[] Read(string request, int count, CancellationToken cancellation) =>
        Read(request, reply => reply.Count == count, cancellation);

    /// <summary>Drops what an earlier exchange left, until the line is quiet.</summary>
    public void Drain(CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        do
        {
            cancellation.ThrowIfCancellationRequested();
            _received.Clear();
            if (Stopwatch.GetElapsedTime(started) > _timeout + Slice)
            {
                throw new InstrumentException($"{_name}: it sends without being asked, so it is not this kind of instrument.");
            }
        } while (Receive());
    }

    public InstrumentException Failure(string request, string cause) => new($"{_name}: \"{request}\": {cause}.");

    public void Dispose() => _channel.Dispose();

    private bool Receive()
    {
        var count = Guarded(() => _channel.Read(_buffer, Slice));
        foreach (var value in _buffer.AsSpan(0, count))
        {
            _received.Enqueue(value);
        }

        return count > 0;
    }

    private T Guarded<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (LinkException error)
        {
            throw new InstrumentException($"{_name}: {error.Message}");
        }
    }
}
