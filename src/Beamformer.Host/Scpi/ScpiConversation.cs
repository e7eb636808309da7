using Beamformer.Host.Sockets;

namespace Beamformer.Host.Scpi;

/// <summary>Runs one client's messages. Each command is complete before the next begins, so nothing is ever pending.</summary>
internal sealed class ScpiConversation(Instrument instrument, string source) : IConversation
{
    public const int MaxLineBytes = 64 << 10;

    /// <summary>Room for two doubles for each element of the largest array.</summary>
    public const int MaxBlockBytes = 2 << 20;

    public const int MaxResponseBytes = 8 << 20;

    private List<byte>? _response;

    public static CommandTable Commands { get; } =
        new CommandTable().AddStatus().AddSource().AddBeams().AddNulls().AddWeights().AddElements().AddPresets().AddScans().AddPattern();

    public MessageFramer Framer { get; } = new(MaxLineBytes, MaxBlockBytes);

    public Instrument Instrument => instrument;

    public string Source => source;

    public StatusRegisters Status { get; } = new(instrument.Controller);

    /// <summary>Whether an earlier query of this message has been answered.</summary>
    public bool HasResponse => _response is not null;

    /// <summary>Whether an earlier command of this message was refused, so that the settings may not be the ones that were meant.</summary>
    public bool HasRefusal { get; private set; }

    public async Task<byte[]?> AnswerAsync(Message message, CancellationToken stopping)
    {
        if (message.IsTooLong)
        {
            Status.Report(
                new ScpiException(ScpiError.InputBufferOverrun, $"a line may have {MaxLineBytes} bytes, and none of this one was run.")
            );
            return [];
        }

        HasRefusal = false;
        for (var parser = new ScpiParser(message.Bytes); await RunNextAsync(parser, stopping); )
        {
            stopping.ThrowIfCancellationRequested();
        }

        byte[] reply = _response is null ? [] : [.. _response, (byte)'\n'];
        _response = null;
        return reply;
    }

    private async Task<bool> RunNextAsync(ScpiParser parser, CancellationToken stopping)
    {
        try
        {
            if (parser.Next() is not { } unit)
            {
                return false;
            }

            if (await Commands.RunAsync(unit, this, stopping) is { } answer)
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
