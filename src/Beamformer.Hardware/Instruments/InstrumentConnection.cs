using System.Globalization;
using System.Net.Sockets;
using System.Text;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>Lines and definite-length blocks over TCP, each exchange within a time-out.</summary>
internal sealed class InstrumentConnection : IDisposable
{
    private const int MaxReplyBytes = 1 << 20;
    private const int TcpQuickAck = 12;

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly byte[] _buffer = new byte[4096];
    private readonly string _name;
    private int _next;
    private int _end;

    private InstrumentConnection(string name, TimeSpan timeout) => (_name, Timeout) = (name, timeout);

    public TimeSpan Timeout { get; }

    /// <summary>A late reply would pass for the answer to the next query, so an unfinished exchange ends the connection's use.</summary>
    public bool IsOutOfStep { get; private set; }

    /// <summary>Whether the last exchange ended at its time-out.</summary>
    public bool HasTimedOut { get; private set; }

    public static async Task<InstrumentConnection> OpenAsync(InstrumentUrl url, TimeSpan timeout, CancellationToken cancellation)
    {
        var connection = new InstrumentConnection(url.Name, timeout);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        try
        {
            await connection._socket.ConnectAsync(url.Address!, deadline.Token);
            return connection;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException or ArgumentException)
        {
            connection.Dispose();
            cancellation.ThrowIfCancellationRequested();
            var cause = error is OperationCanceledException ? Invariant($"no answer within {timeout.TotalMilliseconds} ms") : error.Message;
            throw new InstrumentException($"{url.Name}: cannot connect: {cause}. Check the address, and that its socket server is on.");
        }
    }

    /// <summary>Sends lines in one write, and reads the one reply to them.</summary>
    public Task<Reply> AskAsync(string lines, CancellationToken cancellation) => ExchangeAsync(lines, lines, Timeout, cancellation);

    /// <summary>Reads a further line of the reply to a command.</summary>
    public Task<Reply> ReadMoreAsync(string command, CancellationToken cancellation) => ExchangeAsync(command, null, Timeout, cancellation);

    /// <summary>A last try on a connection that may be out of step, whose reply is fit only for a message.</summary>
    public async Task<string?> AskLastAsync(string line, CancellationToken cancellation)
    {
        IsOutOfStep = false;
        try
        {
            return (
                await ExchangeAsync(line, line, TimeSpan.FromMilliseconds(Math.Min(500, Timeout.TotalMilliseconds)), cancellation)
            ).Text;
        }
        catch (InstrumentException)
        {
            return null;
        }
        finally
        {
            IsOutOfStep = true;
        }
    }

    public InstrumentException Failure(string lines, string cause) => new($"{_name}: \"{lines.Replace("\n", "\", \"")}\": {cause}.");

    public InstrumentException Junk(string lines, Reply reply, string expected)
    {
        IsOutOfStep = true;
        return Failure(lines, $"it answered \"{reply.Excerpt}\", which is not {expected}");
    }

    public void Dispose() => _socket.Dispose();

    private async Task<Reply> ExchangeAsync(string command, string? lines, TimeSpan timeout, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        HasTimedOut = false;
        if (IsOutOfStep)
        {
            throw Failure(command, "an earlier exchange did not finish; connect again");
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        IsOutOfStep = true;
        try
        {
            if (lines is not null)
            {
                await _socket.SendAsync(Encoding.ASCII.GetBytes(lines + "\n"), deadline.Token);
            }

            var reply = await ReadReplyAsync(deadline.Token);
            IsOutOfStep = false;
            return reply;
        }
        catch (Exception error)
            when (error is OperationCanceledException or SocketException or IOException or ObjectDisposedException or InvalidDataException)
        {
            cancellation.ThrowIfCancellationRequested();
            HasTimedOut = error is OperationCanceledException;
            throw Failure(
                command,
                HasTimedOut ? Invariant($"timed out, with no whole reply within {timeout.TotalMilliseconds} ms")
                    : error is InvalidDataException ? error.Message
                    : "it disconnected"
            );
        }
    }

    private async Task<Reply> ReadReplyAsync(CancellationToken deadline)
    {
        var first = await ReadByteAsync(deadline);
        while (first is '\r' or '\n')
        {
            deadline.ThrowIfCancellationRequested();
            first = await ReadByteAsync(deadline);
        }

        if (first != '#')
        {
            return new Reply(first + await ReadLineAsync(deadline), IsBlock: false);
        }

        var digits = await ReadByteAsync(deadline) - '0';
        if (
            digits is < 1 or > 9
            || !int.TryParse(await ReadCountAsync(digits, deadline), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        )
        {
            throw new InvalidDataException("its reply starts with #, but is not a definite-length block");
        }

        var block = count <= MaxReplyBytes ? await ReadCountAsync(count, deadline) : throw TooLong();
        return (await ReadLineAsync(deadline)).Length == 0
            ? new Reply(block, IsBlock: true)
            : throw new InvalidDataException("its block is longer than its header says");
    }

    private static InvalidDataException TooLong() => new($"its reply is longer than {MaxReplyBytes} bytes");

    private async Task<string> ReadLineAsync(CancellationToken deadline)
    {
        var line = new StringBuilder();
        while (await ReadByteAsync(deadline) is var letter && letter != '\n')
        {
            line.Append(line.Length < MaxReplyBytes ? letter : throw TooLong());
        }

        return line.ToString().TrimEnd();
    }

    private async Task<string> ReadCountAsync(int count, CancellationToken deadline)
    {
        var letters = new char[count];
        for (var i = 0; i < count; i++)
        {
            letters[i] = await ReadByteAsync(deadline);
        }

        return new string(letters);
    }

    private async ValueTask<char> ReadByteAsync(CancellationToken deadline)
    {
        if (_next == _end)
        {
            if (OperatingSystem.IsLinux())
            {
                // An instrument that writes a reply in pieces waits for each ACK, which Linux delays by 40 ms. The option does not last.
                _socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, TcpQuickAck, BitConverter.GetBytes(1));
            }

            var count = await _socket.ReceiveAsync(_buffer, deadline);
            (_next, _end) = count > 0 ? (0, count) : throw new EndOfStreamException();
        }

        return (char)_buffer[_next++];
    }
}
