using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using Beamformer.Host.Control;

namespace Beamformer.Host.Sockets;

/// <summary>Runs one client's messages in turn. It runs no more while a reply is unsent, so little piles up for a slow client.</summary>
internal sealed class Connection
{
    private const int UnreadBytes = 64 << 10;
    private const int TcpInfo = 11;
    private const byte Reset = 7;
    private const byte CloseWait = 8;

    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FinishingTimeout = TimeSpan.FromSeconds(1);

    // Ordinary settings finish within this, so a "safe" behind them need not be latched twice.
    private static readonly TimeSpan SafeTimeout = TimeSpan.FromMilliseconds(5);

    private readonly Socket _socket;
    private readonly ConnectionPlaces.Place _place;
    private readonly TaskCompletionSource _begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Sender _sender;
    private readonly TimeProvider _time;
    private IReadOnlyList<Connection> _predecessors;
    private volatile bool _isStalled;
    private volatile bool _isEvicted;
    private bool _wasAwaited;

    /// <summary>
    /// <paramref name="predecessors"/> are those that the same client has just closed, oldest first. A script that opens a socket for each
    /// command expects them to run in order.
    /// </summary>
    public Connection(Socket socket, IPAddress client, IReadOnlyList<Connection> predecessors, ConnectionPlaces places, TimeProvider time)
    {
        _socket = socket;
        _time = time;
        Client = client;
        _predecessors = predecessors;
        _sender = predecessors is [.., var last] ? new Sender(last._sender) : new Sender();
        foreach (var earlier in predecessors)
        {
            // Closing it would lose commands, and it ends by itself.
            earlier._place.Dispose();
        }

        _place = places.Take(Evict);
    }

    public IPAddress Client { get; }

    public Task Served { get; set; } = Task.CompletedTask;

    /// <summary>True once, when the client has hung up and its last commands may still be running. Only Linux can tell.</summary>
    public bool TakeIsFinishing()
    {
        if (_wasAwaited || _isStalled || !OperatingSystem.IsLinux())
        {
            return false;
        }

        Span<byte> state = stackalloc byte[1];
        try
        {
            _wasAwaited = _socket.GetRawSocketOption((int)ProtocolType.Tcp, TcpInfo, state) == 1 && state[0] is CloseWait or Reset;
            return _wasAwaited;
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            return false;
        }
    }

    /// <summary>An unfinished last line is never run: it may have been cut in the middle of a number.</summary>
    /// <exception cref="DroppedException">The service hung up.</exception>
    public async Task ServeAsync(IConversation conversation, string source, SafeCounter safes, CancellationToken stopping)
    {
        try
        {
            Configure();
            await using var stream = new NetworkStream(_socket);
            await using var input = new StampedInput(PipeReader.Create(stream), safes);
            await ConverseAsync(conversation, source, input, stopping);
            RequireNotEvicted();
        }
        finally
        {
            conversation.End();
            _begun.TrySetResult();
            _place.Dispose();
            _socket.Dispose();
        }
    }

    private async Task ConverseAsync(IConversation conversation, string source, StampedInput input, CancellationToken stopping)
    {
        var buffer = new byte[4096];
        await using var received = input.AsStream(leaveOpen: true);
        while (await received.ReadAsync(buffer, stopping) is > 0 and var count)
        {
            foreach (var message in conversation.Framer.Feed(buffer.AsMemory(0, count)))
            {
                var caller = input.CallerAt(message.StartsAt, source) with { Sender = _sender, Left = input.Broken };
                if (await AnswerAsync(conversation, message, caller, stopping) is not { } reply)
                {
                    return;
                }

                await SendAsync(reply, stopping);

                // A client that floods must not keep a thread of the pool to itself.
                await Task.Yield();
            }

            await Task.Yield();
        }

        // One that said nothing still stands between its predecessors and its successor.
        await FollowPredecessorsAsync(conversation, stopping);
    }

    private async Task<byte[]?> AnswerAsync(IConversation conversation, Message message, Caller caller, CancellationToken stopping)
    {
        _place.BeginMessage();
        try
        {
            if (_predecessors.Count > 0 && !await HavePredecessorsFinishedAsync(SafeTimeout, stopping))
            {
                await conversation.AnticipateSafeAsync(message, caller);
            }

            await FollowPredecessorsAsync(conversation, stopping);
            stopping.ThrowIfCancellationRequested();
            RequireNotEvicted();
            return await conversation.AnswerAsync(message, caller, stopping);
        }
        finally
        {
            _place.EndMessage();
        }
    }

    private async Task FollowPredecessorsAsync(IConversation conversation, CancellationToken stopping)
    {
        if (_predecessors.Count > 0)
        {
            // Their time counts from their own turn, or a line of them would all give up at once and lose their order.
            await Task.WhenAll(_predecessors.Select(earlier => earlier._begun.Task)).WaitAsync(stopping);
            await HavePredecessorsFinishedAsync(FinishingTimeout, stopping);
            _predecessors = [];
            conversation.CatchUp();
        }

        _begun.TrySetResult();
    }

    private async Task<bool> HavePredecessorsFinishedAsync(TimeSpan timeout, CancellationToken stopping)
    {
        var finishing = Task.WhenAll(_predecessors.Select(earlier => earlier.Served));
        await finishing.WaitAsync(timeout, _time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return finishing.IsCompleted;
    }

    private void Evict()
    {
        _isEvicted = true;
        _socket.Dispose();
    }

    private void RequireNotEvicted()
    {
        if (_isEvicted)
        {
            throw new DroppedException("every place was taken, and a new connection needed one");
        }
    }

    private void Configure()
    {
        _socket.NoDelay = true;
        _socket.SendBufferSize = UnreadBytes;

        // Scripts may idle for hours, so only keep-alives free the place of a client whose cable was pulled.
        _socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        _socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 30);
        _socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 10);
        _socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
    }

    private async Task SendAsync(ReadOnlyMemory<byte> reply, CancellationToken stopping)
    {
        try
        {
            while (!reply.IsEmpty)
            {
                var sending = _socket.SendAsync(reply, stopping).AsTask();

                // Only a send that must wait counts: a client may read a short reply and be back before this thread runs again.
                _isStalled = !sending.IsCompleted;
                reply = reply[await sending.WaitAsync(SendTimeout, _time, stopping)..];
            }
        }
        catch (TimeoutException)
        {
            throw new DroppedException("it does not read its replies");
        }
        finally
        {
            _isStalled = false;
        }
    }
}
