using System.Globalization;

namespace Beamformer.Hardware.Instruments;

/// <summary>SCPI on a raw socket. Commands travel in one write with the query that follows them.</summary>
/// <param name="connection">Is disposed with the client.</param>
/// <param name="hasErrorQueue">Without one, errors are read from the event status register.</param>
internal sealed class ScpiClient(InstrumentConnection connection, bool hasErrorQueue) : IDisposable
{
    private const int MaxQueuedErrors = 100;
    private const int EventStatusErrorBits = 4 | 8 | 16 | 32;

    public InstrumentConnection Connection => connection;

    /// <summary>Asks who it is, and forgets errors from before.</summary>
    public async Task<string> IdentifyAsync(CancellationToken cancellation)
    {
        var identity = await connection.AskAsync("*IDN?", cancellation);
        if (!identity.Text.Contains(',') || identity.Text.Any(char.IsControl))
        {
            throw connection.Junk("*IDN?", identity, "a maker and model");
        }

        await TryAsync(hasErrorQueue ? "*CLS" : null, cancellation);
        return identity.Excerpt;
    }

    public async Task SendAsync(string command, CancellationToken cancellation) =>
        ThrowIfAny(command, await TryAsync(command, cancellation));

    /// <summary>Fails if lines that were sent already left an error.</summary>
    public async Task CheckAsync(string lines, CancellationToken cancellation) => ThrowIfAny(lines, await TryAsync(null, cancellation));

    /// <summary>Sends any command, and takes the errors off the instrument.</summary>
    public async Task<List<string>> TryAsync(string? command, CancellationToken cancellation)
    {
        var query = hasErrorQueue ? "SYST:ERR?" : "*ESR?";
        var errors = new List<string>();
        for (var lines = command is null ? query : $"{command}\n{query}"; errors.Count < MaxQueuedErrors; lines = query)
        {
            var reply = await connection.AskAsync(lines, cancellation);
            var code = ErrorCode(reply.Text) ?? throw connection.Junk(lines, reply, "an error status");
            if (!hasErrorQueue)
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

    public async Task<Reply> QueryAsync(string lines, CancellationToken cancellation)
    {
        try
        {
            return await connection.AskAsync(lines, cancellation);
        }
        catch (InstrumentException) when (connection.HasTimedOut && hasErrorQueue)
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

    private int? ErrorCode(string entry) =>
        int.TryParse(hasErrorQueue ? entry.Split(',')[0] : entry, NumberStyles.Integer, CultureInfo.InvariantCulture, out var code)
            ? code
            : null;

    private void ThrowIfAny(string lines, List<string> errors)
    {
        if (errors.Count > 0)
        {
            throw connection.Failure(lines, $"it reports the error {string.Join("; ", errors.Take(3))}");
        }
    }
}
