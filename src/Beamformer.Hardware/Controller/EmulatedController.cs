using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Controller;

/// <summary>The controller's side of the protocol, from request payloads to reply payloads. It has no clock and no port.</summary>
/// <param name="bus">What programs run on.</param>
/// <param name="latched">Called when a program has run to its end, before the reply.</param>
internal sealed class EmulatedController(IBus bus, Action latched)
{
    public const int TableBytes = 4 << 20;

    private const int ProgramBytes = 60_000;
    private const int Selects = 255;
    private const int Pins = 255;
    private const uint SlowestClockHz = 1000;

    private readonly ProgramRunner _runner = new(bus, Selects, Pins);
    private readonly ArrayBufferWriter<byte> _reply = new();
    private readonly byte[] _program = new byte[ProgramBytes];
    private readonly List<byte[]> _table = [];
    private ReplyStatus _session = ReplyStatus.NotConfigured;
    private int _tableBytesUsed;
    private int _loadedBytes;
    private bool _isLoading;
    private int? _commitOffset;
    private byte[]? _safeProgram;
    private uint _lastRunCrc;
    private uint? _lastRequestCrc;
    private int _watchdogMs;

    /// <summary>How long the host may stay silent, or null while the watchdog is off.</summary>
    public TimeSpan? Watchdog => _session == ReplyStatus.Done && _watchdogMs > 0 ? TimeSpan.FromMilliseconds(_watchdogMs) : null;

    /// <summary>Takes a request of at least two bytes. The reply is valid until the next one.</summary>
    public ReadOnlySpan<byte> Answer(ReadOnlySpan<byte> request)
    {
        var crc = Crc32.HashToUInt32(request);
        if (crc != _lastRequestCrc)
        {
            _lastRequestCrc = crc;
            Span<byte> results = stackalloc byte[Protocol.MinPayloadBytes];
            var status = Execute((Command)request[0], request[2..], results, out var resultBytes);
            _reply.ResetWrittenCount();
            _reply.Write([(byte)(request[0] | Protocol.ReplyFlag), request[1], (byte)status]);
            _reply.Write(results[..resultBytes]);
        }

        return _reply.WrittenSpan;
    }

    public void TripWatchdog()
    {
        (_session, _lastRequestCrc) = (ReplyStatus.WatchdogTripped, null);
        RunStored(_safeProgram);
    }

    private static int Hello(Span<byte> results)
    {
        var name = "beamformer emulate"u8;
        (results[0], results[9], results[10]) = (Protocol.Version, Selects, Pins);
        BinaryPrimitives.WriteUInt16LittleEndian(results[1..], Protocol.MaxPayloadBytes);
        BinaryPrimitives.WriteUInt16LittleEndian(results[3..], ProgramBytes);
        BinaryPrimitives.WriteUInt32LittleEndian(results[5..], TableBytes);
        name.CopyTo(results[11..]);
        return 11 + name.Length;
    }

    private ReplyStatus Execute(Command command, ReadOnlySpan<byte> arguments, Span<byte> results, out int resultBytes)
    {
        resultBytes = 0;
        switch (command, arguments.Length)
        {
            case (< Command.Hello or > Command.Clear, _):
                return ReplyStatus.UnknownCommand;
            case (Command.Hello, _):
                resultBytes = Hello(results);
                return ReplyStatus.Done;
            case (not (Command.Configure or Command.Safe), _) when _session != ReplyStatus.Done:
                return _session;
            case (Command.Configure, 8)
                when arguments is [Protocol.Version, <= 3, ..] && BinaryPrimitives.ReadUInt32LittleEndian(arguments[2..]) >= SlowestClockHz:
                (_session, _watchdogMs) = (ReplyStatus.Done, BinaryPrimitives.ReadUInt16LittleEndian(arguments[6..]));
                DropProgram();
                arguments.Slice(2, resultBytes = 4).CopyTo(results);
                return ClearTable();
            case (Command.Load, _):
                return Load(arguments);
            case (Command.Commit, 0):
                return _commitOffset is { } offset ? Run(_program.AsSpan(0, _loadedBytes), offset) : ReplyStatus.NothingToRun;
            case (Command.Transfer, > 1 and <= 1 + Protocol.MaxTransferBytes) when arguments[0] < Selects:
                bus.Transfer(arguments[0], arguments[1..], results[..(resultBytes = arguments.Length - 1)]);
                return ReplyStatus.Done;
            case (Command.Status, 0):
                BinaryPrimitives.WriteUInt32LittleEndian(results, _lastRunCrc);
                BinaryPrimitives.WriteUInt32LittleEndian(results[4..], Crc32.HashToUInt32(_safeProgram.AsSpan()));
                BinaryPrimitives.WriteUInt16LittleEndian(results[8..], (ushort)_table.Count);
                resultBytes = 10;
                return ReplyStatus.Done;
            case (Command.Safe, 0):
                return RunStored(_safeProgram);
            case (Command.Recall, 2) when BinaryPrimitives.ReadUInt16LittleEndian(arguments) is var entry && entry < _table.Count:
                return RunStored(_table[entry]);
            case (Command.Clear, 0):
                return ClearTable();
            default:
                return ReplyStatus.BadArguments;
        }
    }

    private ReplyStatus Load(ReadOnlySpan<byte> arguments)
    {
        var wasLoading = _isLoading;
        DropProgram();
        if (
            arguments is not [<= (byte)LoadAction.AppendToTable, var low, var high, .. var piece]
            || (low | (high << 8)) is var offset && offset != 0 && !(wasLoading && offset == _loadedBytes)
        )
        {
            return ReplyStatus.BadArguments;
        }

        if (!piece.TryCopyTo(_program.AsSpan(offset)))
        {
            return ReplyStatus.TooLarge;
        }

        _loadedBytes = offset + piece.Length;
        _isLoading = arguments[0] == (byte)LoadAction.More;
        return _isLoading ? ReplyStatus.Done : Use(_program.AsSpan(0, _loadedBytes), (LoadAction)arguments[0]);
    }

    private ReplyStatus Use(ReadOnlySpan<byte> program, LoadAction action)
    {
        if (_runner.Check(program) is not { } stagedBytes)
        {
            return ReplyStatus.BadProgram;
        }

        switch (action)
        {
            case LoadAction.Stage:
                _runner.Run(program[..stagedBytes]);
                _commitOffset = stagedBytes;
                return ReplyStatus.Done;
            case LoadAction.KeepAsSafe:
                _safeProgram = program.ToArray();
                return ReplyStatus.Done;
            case LoadAction.AppendToTable when _tableBytesUsed + program.Length + 2 > TableBytes || _table.Count == ushort.MaxValue:
                return ReplyStatus.TooLarge;
            case LoadAction.AppendToTable:
                _table.Add(program.ToArray());
                _tableBytesUsed += program.Length + 2;
                return ReplyStatus.Done;
            default:
                return Run(program, 0);
        }
    }

    private ReplyStatus RunStored(byte[]? program)
    {
        DropProgram();
        return program is null ? ReplyStatus.NothingToRun : Run(program, 0);
    }

    private ReplyStatus Run(ReadOnlySpan<byte> program, int offset)
    {
        DropProgram();
        _runner.Run(program[offset..]);
        _lastRunCrc = Crc32.HashToUInt32(program);
        latched();
        return ReplyStatus.Done;
    }

    private void DropProgram() => (_isLoading, _commitOffset) = (false, null);

    private ReplyStatus ClearTable()
    {
        _table.Clear();
        _tableBytesUsed = 0;
        return ReplyStatus.Done;
    }
}
