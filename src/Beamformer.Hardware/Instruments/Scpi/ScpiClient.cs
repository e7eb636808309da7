using System.Globalization;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>SCPI on a raw socket. Commands travel in one write with the query that follows them.</summary>
/// <param name="connection">Is disposed with the client.</param>
/// <param name="reporting">Where its errors are read.</param>
internal sealed class ScpiClient(InstrumentConnection connection, ErrorReporting reporting) : IDisposable
{
    private const int MaxQueuedErrors = 100;
    private const int EventStatusErrorBits = 4 | 8 | 16 | 32;
    private const int QueryInterrupted = -410;
    private const string Identify = "*IDN?";

    private string _identity = "";

    public InstrumentConnection Connection => connection;

    private bool HasErrorQueue => reporting == ErrorReporting.Queue;

    /// <summary>Asks who it is, and forgets errors from before.</summary>
    public async Task<string> IdentifyAsync(CancellationToken cancellation)
    {
        var identity = await connection.AskAsync(Identify, cancellation);
        if (!identity.Text.Contains(',') || identity.Text.Any(char.IsControl))
        {
            throw connection.Junk(Identify, identity, "a maker and model");
        }

        _identity = identity.Text;
        await TryAsync(HasErrorQueue ? "*CLS" : null, cancellation);
        return identity.Excerpt;
    }

    public async Task SendAsync(string command, CancellationToken cancellation) =>
        ThrowIfAny(command, await TryAsync(command, cancellation));

    /// <summary>Fails if lines that were sent already left an error.</summary>
    public async Task CheckAsync(string lines, CancellationToken cancellation) => ThrowIfAny(lines, await TryAsync(null, cancellation));

    /// <summary>Sends any command, and takes the errors off the instrument.</summary>
    public async Task<List<string>> TryAsync(string? command, CancellationToken cancellation)
    {
        if (reporting == ErrorReporting.None)
        {
            await connection.AskAsync(command is null ? Identify : $"{command}\n{Identify}", cancellation);
            return [];
        }

        var query = HasErrorQueue ? "SYST:ERR?" : "*ESR?";
        var errors = new List<string>();
        for (var lines = command is null ? query : $"{command}\n{query}"; errors.Count < MaxQueuedErrors; lines = query)
        {
            var reply = await connection.AskAsync(lines, cancellation);
            var code = ErrorCode(reply.Text) ?? throw connection.Junk(lines, reply, "an error status");
            if (!HasErrorQueue)
            {
                return (code & EventStatusErrorBits) == 0 ? [] : [$"event status {code}"];
            }

            if (code == 0)
            {
                break;
            }

            errors.Add(reply.Excerpt);
        }

        return errors;
    }

    /// <summary>The answer to a query that the instrument may not know, or null.</summary>
    public async Task<string?> TryQueryAsync(string query, CancellationToken cancellation)
    {
        // An unknown query gets no reply. One that is always answered follows it, so that there is no time-out to wait for.
        var first = await connection.AskAsync($"{query}\n{Identify}", cancellation);
        var isAnswered = first.Text != _identity;
        if (isAnswered && await connection.ReadMoreAsync(query, cancellation) is var second && second.Text != _identity)
        {
            throw connection.Junk(Identify, second, "what it answered before");
        }

        // A LibreVNA may answer an unknown query with this word.
        if (isAnswered && first.Text != "ERROR")
        {
            return first.Text;
        }

        // Some know the query, but drop a reply that has not been read when the next line arrives.
        var errors = await TryAsync(null, cancellation);
        return errors.Any(error => ErrorCode(error) == QueryInterrupted) ? (await QueryAsync(query, cancellation)).Text : null;
    }

    /// <summary>The answer to a line's last question. Its answers may come on one line, or on one each.</summary>
    public async Task<Reply> QueryLastAsync(string line, CancellationToken cancellation)
    {
        var questions = line.Count('?');
        var reply = await QueryAsync(line, cancellation);
        if (questions == 1)
        {
            return reply;
        }

        for (var answers = reply.Text.Count(';') + 1; answers < questions; answers += reply.Text.Count(';') + 1)
        {
            reply = await connection.ReadMoreAsync(line, cancellation);
        }

        return reply.IsBlock ? reply : reply with { Text = reply.Text.Split(';')[^1] };
    }

    public async Task<Reply> QueryAsync(string lines, CancellationToken cancellation)
    {
        try
        {
            return await connection.AskAsync(lines, cancellation);
        }
        catch (InstrumentException) when (connection.HasTimedOut && HasErrorQueue)
        {
            // A query that fails gets no reply, and only the queue says why.
            if (
                await connection.AskLastAsync("SYST:ERR?", cancellation) is { } entry
                && entry.Contains('"')
                && ErrorCode(entry) is not (null or 0)
            )
            {
                throw connection.Failure(lines, $"timed out, and it reports the error {new Reply(entry, IsBlock: false).Excerpt}");
            }

            throw;
        }
    }

    /// <summary>The measured values in a reply, once the instrument has reported no error.</summary>
    public async Task<double[]> ValuesAsync(string lines, Reply reply, int count, bool isLittleEndian, CancellationToken cancellation)
    {
        var values = reply.Numbers(count, isLittleEndian)
            ?? throw connection.Junk(lines, reply, count == 1 ? "a number" : $"{count} numbers");
        await CheckAsync(lines, cancellation);
        return values.All(Reply.IsMeasured)
            ? values
            : throw connection.Failure(lines, $"it answered \"{reply.Excerpt}\", which means NaN or an overload");
    }

    public void Dispose() => connection.Dispose();

    private static int? ErrorCode(string entry)
    {
        var first = entry.Split(',')[0];
        if (first.Trim('"', ' ', '.').ToUpperInvariant() is "NO ERROR" or "NO ERRORS")
        {
            return 0;
        }

        return int.TryParse(first, NumberStyles.Integer, CultureInfo.InvariantCulture, out var code) ? code : null;
    }

    private void ThrowIfAny(string lines, List<string> errors)
    {
        if (errors.Count > 0)
        {
            throw connection.Failure(lines, $"it reports the error {string.Join("; ", errors.Take(3))}");
        }
    }
}
