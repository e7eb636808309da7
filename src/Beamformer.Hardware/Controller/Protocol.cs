namespace Beamformer.Hardware.Controller;

// docs/controller-protocol.md is the specification.

internal static class Protocol
{
    public const byte Version = 1;
    public const byte ReplyFlag = 0x80;
    public const int MinPayloadBytes = 64;
    public const int MaxPayloadBytes = 8192;
    public const int MaxTransferBytes = 32;

    /// <summary>The command, the sequence number, the action and the offset.</summary>
    public const int LoadHeaderBytes = 5;

    /// <summary>What a LOAD and its reply put on the wire beyond the program itself.</summary>
    public const int LoadExchangeBytes = LoadHeaderBytes + 3 + (2 * FrameCodec.OverheadBytes);

    /// <summary>What a RECALL and its reply put on the wire.</summary>
    public const int RecallExchangeBytes = 4 + 3 + (2 * FrameCodec.OverheadBytes);

    /// <summary>What an entry takes of the table beyond its program.</summary>
    public const int TableEntryOverheadBytes = 2;
}

internal enum Command : byte
{
    Hello = 1,
    Configure,
    Load,
    Commit,
    Transfer,
    Status,
    Safe,
    Recall,
    Clear,
}

internal enum LoadAction : byte
{
    More,
    Stage,
    Run,
    KeepAsSafe,
    AppendToTable,
}

internal enum ReplyStatus : byte
{
    Done,
    UnknownCommand,
    BadArguments,
    NotConfigured,
    WatchdogTripped,
    TooLarge,
    BadProgram,
    NothingToRun,
}

/// <summary>The first byte of a step. From 10h up it is a run of equal words instead.</summary>
internal enum StepCode : byte
{
    Write,
    PinLow,
    PinHigh,
    Pulse,
    Hold,
}
