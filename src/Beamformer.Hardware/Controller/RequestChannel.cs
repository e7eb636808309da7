using System.Diagnostics;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Controller;

/// <summary>Sends one request at a time, and repeats it until its reply comes or its time is up.</summary>
internal sealed class RequestChannel(IByteChannel channel, ControllerLinkSettings settings, Action countRetry) : IDisposable
{
    private const int ShortReplyBytes = 16;
    private const double MinPatienceMs = 3;
    private const double MaxPatienceMs = 50;

    private readonly byte[] _request = new byte[Protocol.MaxPayloadBytes];
    private readonly byte[] _frame = new byte[FrameCodec.MaxFrameBytes(Protocol.MaxPayloadBytes)];
    private readonly byte[] _input = new byte[1024];
    private readonly FrameReader _replies = new(Protocol.MinPayloadBytes);

    // A random start keeps a reply left over from an earlier connection from passing for a new one.
    private byte _sequence = (byte)Random.Shared.Next();

    // What a reply takes beyond the time on the wires. A USB adapter alone may add 16 ms, so it is learnt.
    private double _expectedDelayMs = 5;
    private bool _heardBytes;

    /// <summary>What replies take beyond their time on the wires, counted from each request's first copy.</summary>
    public LatencyMeter Latency { get; } = new();

    /// <summary>Where the next request's arguments go.</summary>
    public Span<byte> Arguments => _request.AsSpan(2);

    /// <summary>Returns the reply's results, which are valid until the next request.</summary>
    /// <param name="command">What to ask.</param>
    /// <param name="argumentBytes">How much of <see cref="Arguments"/> to send.</param>
    /// <param name="busTime">How long the controller will spend shifting before it answers.</param>
    /// <param name="timeoutMs">When to give up.</param>
    /// <param name="cancellation">Gives up early.</param>
    public ReadOnlySpan<byte> Send(
        Command command,
        int argumentBytes,
        TimeSpan busTime,
        int timeoutMs,
        CancellationToken cancellation = default
    )
    {
        (_request[0], _request[1], _heardBytes) = ((byte)command, ++_sequence, false);
        var frame = _frame.AsSpan(0, FrameCodec.Encode(_request.AsSpan(0, 2 + argumentBytes), _frame));
        var wireMs = (settings.SerialTime(frame.Length + ShortReplyBytes) + busTime).TotalMilliseconds;

        // A repeat also feeds the watchdog, so several must fit into its period.
        var longestPatienceMs = settings.WatchdogMs == 0 ? MaxPatienceMs : Math.Min(MaxPatienceMs, settings.WatchdogMs / 4.0);
        var patienceMs = Math.Max(MinPatienceMs, 3 * _expectedDelayMs);
        var started = Stopwatch.GetTimestamp();
        for (var attempt = 1; ; attempt++, patienceMs *= 1.5)
        {
            channel.Write(frame, TimeSpan.FromMilliseconds(timeoutMs));
            if (TryReceive(TimeSpan.FromMilliseconds(wireMs + Math.Min(patienceMs, longestPatienceMs)), out var reply))
            {
                var delayMs = Math.Max(0, Stopwatch.GetElapsedTime(started).TotalMilliseconds - wireMs);

                // HELLO waits for the board to boot.
                if (command != Command.Hello)
                {
                    Latency.Add(TimeSpan.FromMilliseconds(delayMs));
                }

                // After a repeat there is no telling which copy was answered, so the estimate only creeps up.
                var sampleMs = attempt == 1 ? delayMs : (2 * _expectedDelayMs) + 1;
                _expectedDelayMs = Math.Min(MaxPatienceMs, double.Lerp(_expectedDelayMs, sampleMs, 0.2));
                return reply[2] == (byte)ReplyStatus.Done ? reply[3..] : throw Refused(command, (ReplyStatus)reply[2]);
            }

            if (Stopwatch.GetElapsedTime(started).TotalMilliseconds > timeoutMs + wireMs || cancellation.IsCancellationRequested)
            {
                throw new LinkException(
                    _heardBytes
                        ? $"what comes from {settings.Resource} is not a controller's reply; check \"baud\", the cable and the firmware."
                        : $"the controller on {settings.Resource} did not answer within {timeoutMs} ms; check its power, cable, firmware and \"baud\"."
                );
            }

            countRetry();
        }
    }

    public void Dispose() => channel.Dispose();

    private static LinkException Refused(Command command, ReplyStatus status) =>
        new(
            status switch
            {
                ReplyStatus.NotConfigured => "the controller restarted and lost its state.",
                ReplyStatus.WatchdogTripped => "the controller's watchdog tripped, and it made itself safe.",
                ReplyStatus.TooLarge => "the controller's memory is too small for this; spread the elements over more controllers.",
                ReplyStatus.BadArguments when command == Command.Configure =>
                    "the controller cannot use this clock or mode; raise \"clockHz\" (an Arduino needs at least 125e3).",
                _ => $"the controller refused {command} with status {(int)status} ({status}).",
            }
        );

    private bool TryReceive(TimeSpan timeout, out ReadOnlySpan<byte> reply)
    {
        for (var started = Stopwatch.GetTimestamp(); timeout - Stopwatch.GetElapsedTime(started) is { Ticks: > 0 } remaining; )
        {
            ReadOnlySpan<byte> input = _input.AsSpan(0, channel.Read(_input, remaining));
            _heardBytes |= !input.IsEmpty;
            while (_replies.TryRead(ref input, out reply))
            {
                // What follows in the same read can only be a copy of this reply.
                if (reply.Length >= 3 && reply[0] == (_request[0] | Protocol.ReplyFlag) && reply[1] == _sequence)
                {
                    return true;
                }
            }
        }

        reply = [];
        return false;
    }
}
