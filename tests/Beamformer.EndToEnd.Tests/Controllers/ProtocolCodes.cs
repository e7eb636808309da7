namespace Beamformer.EndToEnd.Tests.Controllers;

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
    KeepSafe,
    Append,
}

internal enum Status : byte
{
    Done,
    UnknownCommand,
    BadArguments,
    NotConfigured,
    Tripped,
    TooLarge,
    BadProgram,
    NothingToRun,
}
