using System.Buffers.Binary;
using System.IO.Hashing;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>The host's side of the controller protocol.</summary>
internal sealed class ControllerLink(ControllerLinkSettings settings, LinkWiring wiring, Func<CancellationToken, IByteChannel> openChannel)
    : ILink,
        IDisposable
{
    private const int SalvageTimeoutMs = 30;
    private const int LongestPollIntervalMs = 100;

    private readonly ProgramWriter _writer = new();
    private readonly List<uint> _tableCrcs = [];
    private RequestChannel? _requests;
    private int _pieceBytes;
    private double _clockHz;
    private uint _safeCrc;
    private uint _stagedCrc;
    private uint? _latchedCrc;

    public TimeSpan? PollInterval { get; } =
        TimeSpan.FromMilliseconds(
            settings.WatchdogMs == 0 ? LongestPollIntervalMs : Math.Min(LongestPollIntervalMs, settings.WatchdogMs / 5.0)
        );

    public long Retries { get; private set; }

    public long TableBytes { get; private set; }

    public ReplyTiming? Replies => _requests?.Latency.Median is { } latency ? new ReplyTiming(latency, _pieceBytes) : null;

    private RequestChannel Requests => _requests ?? throw new LinkException("it is not open.");

    public void Open(Frame safeFrame, CancellationToken cancellation)
    {
        _requests = new RequestChannel(openChannel(cancellation), settings, () => Retries += _safeCrc == 0 ? 0 : 1);
        (_safeCrc, _latchedCrc) = (0, null);
        CheckAbilities(Requests.Send(Command.Hello, 0, TimeSpan.Zero, settings.BootMs, cancellation));

        var arguments = Requests.Arguments;
        (arguments[0], arguments[1]) = (Protocol.Version, (byte)settings.Mode);
        BinaryPrimitives.WriteUInt32LittleEndian(arguments[2..], (uint)settings.ClockHz);
        BinaryPrimitives.WriteUInt16LittleEndian(arguments[6..], (ushort)settings.WatchdogMs);
        _clockHz = Math.Max(1e3, BinaryPrimitives.ReadUInt32LittleEndian(Ask(Command.Configure, 8, resultBytes: 4)));
        _safeCrc = Load(safeFrame, LoadAction.KeepAsSafe, busBytes: 0);
    }

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        Requests.Arguments[0] = (byte)select;
        sent.CopyTo(Requests.Arguments[1..]);
        Ask(Command.Transfer, 1 + sent.Length, resultBytes: sent.Length, busBytes: sent.Length)[..received.Length].CopyTo(received);
    }

    public void Stage(Frame frame) => _stagedCrc = Load(frame, LoadAction.Stage, frame.Stage.ByteCount);

    public void Commit(Frame frame)
    {
        Ask(Command.Commit, 0, busBytes: frame.Commit.ByteCount);
        _latchedCrc = _stagedCrc;
    }

    public void Apply(Frame frame) => _latchedCrc = Load(frame, LoadAction.Run, frame.ByteCount);

    public void ClearTable()
    {
        Ask(Command.Clear, 0);
        _tableCrcs.Clear();
    }

    public void AppendToTable(Frame frame) => _tableCrcs.Add(Load(frame, LoadAction.AppendToTable, busBytes: 0));

    public void Recall(int entry, Frame frame)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(Requests.Arguments, (ushort)entry);
        Ask(Command.Recall, 2, busBytes: frame.ByteCount);
        _latchedCrc = _tableCrcs[entry];
    }

    public void Poll()
    {
        var status = Ask(Command.Status, 0, resultBytes: 8);
        if (
            BinaryPrimitives.ReadUInt32LittleEndian(status) != _latchedCrc
            || BinaryPrimitives.ReadUInt32LittleEndian(status[4..]) != _safeCrc
        )
        {
            throw new LinkException("the controller holds a frame that this host did not send; check that nothing else drives it.");
        }
    }

    public void Salvage(Frame safeFrame)
    {
        try
        {
            _requests?.Send(Command.Safe, 0, TimeSpan.Zero, SalvageTimeoutMs);
        }
        catch (LinkException)
        {
            // Its watchdog is what remains.
        }
    }

    public void Close()
    {
        _requests?.Dispose();
        _requests = null;
    }

    public void Dispose() => Close();

    private void CheckAbilities(ReadOnlySpan<byte> hello)
    {
        if (
            hello is not [Protocol.Version, ..]
            || hello.Length < 11
            || BinaryPrimitives.ReadUInt16LittleEndian(hello[1..]) < Protocol.MinPayloadBytes
        )
        {
            throw new LinkException($"the controller does not speak version {Protocol.Version} of the protocol; load matching firmware.");
        }

        TableBytes = BinaryPrimitives.ReadUInt32LittleEndian(hello[5..]);
        _pieceBytes =
            Math.Min((int)BinaryPrimitives.ReadUInt16LittleEndian(hello[1..]), Protocol.MaxPayloadBytes) - Protocol.LoadHeaderBytes;

        // A piece feeds the watchdog only once it is whole, so on a slow line it must be short.
        while (
            settings.WatchdogMs > 0 && _pieceBytes > 16 && settings.SerialTime(_pieceBytes).TotalMilliseconds > settings.WatchdogMs / 4.0
        )
        {
            _pieceBytes /= 2;
        }

        int programBytes = BinaryPrimitives.ReadUInt16LittleEndian(hello[3..]),
            neededBytes = wiring.WholeFrames().Max(frame => _writer.Write(frame).Length);
        int selects = hello[9],
            pins = hello[10];
        var shortfall =
            neededBytes > programBytes ? $"holds {programBytes} bytes, but a frame takes {neededBytes}"
            : wiring.Selects.Max() >= selects ? $"has only selects 0 to {selects - 1}, but select {wiring.Selects.Max()} is wired"
            : wiring.Pins.Any(pin => pin >= pins) ? $"has only {pins} pins, counted from 0, but pin {wiring.Pins.Max()} is wired"
            : null;
        if (shortfall is not null)
        {
            throw new LinkException($"the controller {shortfall}; rewire it, or spread the elements over more controllers.");
        }
    }

    /// <summary>Sends a frame's program, and returns its CRC.</summary>
    private uint Load(Frame frame, LoadAction action, int busBytes)
    {
        var program = _writer.Write(frame);
        for (var offset = 0; ; offset += _pieceBytes)
        {
            var isLast = program.Length - offset <= _pieceBytes;
            var piece = isLast ? program[offset..] : program.Slice(offset, _pieceBytes);
            var arguments = Requests.Arguments;
            arguments[0] = (byte)(isLast ? action : LoadAction.More);
            BinaryPrimitives.WriteUInt16LittleEndian(arguments[1..], (ushort)offset);
            piece.CopyTo(arguments[3..]);
            Ask(Command.Load, 3 + piece.Length, busBytes: isLast ? busBytes : 0);
            if (isLast)
            {
                return Crc32.HashToUInt32(program);
            }
        }
    }

    private ReadOnlySpan<byte> Ask(Command command, int argumentBytes, int resultBytes = 0, int busBytes = 0)
    {
        var busTime = busBytes == 0 ? TimeSpan.Zero : TimeSpan.FromSeconds(8 * busBytes / _clockHz);
        var results = Requests.Send(command, argumentBytes, busTime, settings.TimeoutMs);
        return results.Length >= resultBytes
            ? results
            : throw new LinkException($"the controller's reply to {command} is too short; load matching firmware.");
    }
}
