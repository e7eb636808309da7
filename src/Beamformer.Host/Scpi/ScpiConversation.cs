using System.Net;
using Beamformer.Host.Control;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Scpi;

/// <summary>
/// Runs one connection's messages. Each command is complete before the next begins, so nothing is ever pending. Its status is remembered
/// if it has a <paramref name="client"/>.
/// </summary>
internal sealed class ScpiConversation(Instrument instrument, IPAddress? client = null) : IConversation
{
    public const int MaxLineBytes = 64 << 10;

    /// <summary>Room for two doubles for each element of the largest array.</summary>
    public const int MaxBlockBytes = 2 << 20;

    public const int MaxResponseBytes = 8 << 20;

    private List<byte>? _response;

    public static CommandTable Commands { get; } =
        new CommandTable()
            .AddStatus()
            .AddSource()
            .AddBeams()
            .AddNulls()
            .AddWeights()
            .AddElements()
            .AddPresets()
            .AddScans()
            .AddPattern()
            .AddZones()
            .AddCustomary();

    public MessageFramer Framer { get; } = new(MaxLineBytes, MaxBlockBytes);

    public Instrument Instrument => instrument;

    public StatusRegisters Status { get; private set; } = RecallStatus(instrument, client);

    /// <summary>Whether an earlier query of this message has been answered.</summary>
    public bool HasResponse => _response is not null;

    /// <summary>Whether an earlier command of this message was refused, so that the settings may not be the ones that were meant.</summary>
    public bool HasRefusal { get; private set; }

    /// <summary>
    /// Builds the table and compiles the parser, for which a first "OUTPut OFF" would wait tens of milliseconds. It changes nothing.
    /// </summary>
    public static Task WarmUpAsync(Instrument instrument, Caller caller)
    {
        var conversation = new ScpiConversation(instrument);
        GoesSafe(conversation.Framer.Feed("OUTP OFF\n"u8.ToArray()).Single());
        return conversation.AnswerAsync(new Message([.. "*WAI;OUTP?"u8], IsTooLong: false), caller, CancellationToken.None);
    }

    public void CatchUp() => Status = RecallStatus(instrument, client);

    public void End()
    {
        if (client is not null)
        {
            instrument.Statuses.Keep(client, Status.Initial, Status.State);
        }
    }

    public async Task AnticipateSafeAsync(Message message, Caller caller)
    {
        if (GoesSafe(message))
        {
            // A fault is reported when the command runs in its turn.
            await instrument.TurnOffAsync(caller).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task<byte[]?> AnswerAsync(Message message, Caller caller, CancellationToken stopping)
    {
        if (message.IsTooLong)
        {
            Status.Report(
                new ScpiException(ScpiError.InputBufferOverrun, $"a line may have {MaxLineBytes} bytes, and none of this one was run.")
            );
            return [];
        }

        HasRefusal = false;
        for (var parser = new ScpiParser(message.Bytes); await RunNextAsync(parser, caller); )
        {
            stopping.ThrowIfCancellationRequested();
        }

        byte[] reply = _response is null ? [] : [.. _response, (byte)'\n'];
        _response = null;
        return reply;
    }

    private static StatusRegisters RecallStatus(Instrument instrument, IPAddress? client) =>
        new(instrument.Status, client is null ? new StatusState() : instrument.Statuses.Recall(client));

    private static bool GoesSafe(Message message)
    {
        try
        {
            var parser = new ScpiParser(message.Bytes);
            while (parser.Next() is { } unit)
            {
                if (IsSafe(unit))
                {
                    return true;
                }
            }
        }
        catch (ScpiException)
        {
            // Nothing after a mistake would run.
        }

        return false;
    }

    private static bool IsSafe(ProgramUnit unit) =>
        Commands.HeaderOf(unit) switch
        {
            StatusCommands.Reset or StatusCommands.Preset => true,
            SourceCommands.Output => unit.Parameters is [var state] && !state.AsBoolean(),
            _ => false,
        };

    private async Task<bool> RunNextAsync(ScpiParser parser, Caller caller)
    {
        try
        {
            if (parser.Next() is not { } unit)
            {
                return false;
            }

            if (await Commands.RunAsync(unit, this, caller) is { } answer)
            {
                Respond(answer);
            }
            else
            {
                Status.Sample();
            }

            return true;
        }
        catch (Exception error) when (ScpiException.From(error) is { } refusal)
        {
            Status.Report(refusal);
            HasRefusal = true;
            return !refusal.IsCommandError && refusal.Code != ScpiError.TooMuchData;
        }
    }

    private void Respond(byte[] answer)
    {
        if ((_response?.Count ?? 0) + answer.Length >= MaxResponseBytes)
        {
            throw new ScpiException(
                ScpiError.TooMuchData,
                $"the answers to one message may have {MaxResponseBytes} bytes; ask in several."
            );
        }

        _response?.Add((byte)';');
        (_response ??= []).AddRange(answer);
    }
}
