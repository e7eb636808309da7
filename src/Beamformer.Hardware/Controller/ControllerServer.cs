using System.Diagnostics;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Controller;

/// <summary>
/// Gives an <see cref="EmulatedController"/> its port and its clock. The controller outlives each connection, as a board does.
/// </summary>
internal sealed class ControllerServer(EmulatedController controller)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly byte[] _input = new byte[4096];
    private readonly byte[] _frame = new byte[FrameCodec.MaxFrameBytes(Protocol.MinPayloadBytes)];
    private long _lastHeard;

    public bool IsWatching => controller.Watchdog is not null;

    /// <summary>Trips the watchdog if it is due, and returns how long to wait before calling again.</summary>
    public TimeSpan Tend()
    {
        var remaining = controller.Watchdog - Stopwatch.GetElapsedTime(_lastHeard);
        if (remaining <= TimeSpan.Zero)
        {
            controller.TripWatchdog();
        }

        return remaining > TimeSpan.Zero && remaining < Tick ? remaining.Value : Tick;
    }

    /// <summary>Answers requests until it is cancelled, or throws <see cref="LinkException"/> when the channel is lost.</summary>
    public void Serve(IByteChannel channel, CancellationToken cancellation)
    {
        var requests = new FrameReader(Protocol.MaxPayloadBytes);
        while (!cancellation.IsCancellationRequested)
        {
            ReadOnlySpan<byte> input = _input.AsSpan(0, channel.Read(_input, Tend()));

            // A request that waited out the watchdog, while this process was stopped, must find it tripped.
            Tend();
            while (requests.TryRead(ref input, out var request))
            {
                if (request[0] < Protocol.ReplyFlag)
                {
                    var reply = controller.Answer(request);
                    _lastHeard = Stopwatch.GetTimestamp();
                    channel.Write(_frame.AsSpan(0, FrameCodec.Encode(reply, _frame)), Tick);
                }
            }
        }
    }
}
