using System.Net;
using System.Net.Sockets;

namespace Beamformer.Host.Sockets;

/// <summary>Reads one client's messages in turn. It reads no more while a reply is unsent, so nothing piles up for a slow client.</summary>
internal sealed class Connection(Socket socket, IPAddress client)
{
    private const int UnreadBytes = 64 << 10;
    private const int TcpInfo = 11;
    private const byte CloseWait = 8;
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(10);

    private volatile bool _isSending;
    private bool _wasAwaited;

    public IPAddress Client => client;

    public Task Served { get; set; } = Task.CompletedTask;

    /// <summary>True once, when the client has hung up and its last commands may still be running. Only Linux can tell.</summary>
    public bool TakeIsFinishing()
    {
        Span<byte> state = stackalloc byte[1];
        try
        {
            return !_wasAwaited
                && !_isSending
                && OperatingSystem.IsLinux()
                && (_wasAwaited = socket.GetRawSocketOption((int)ProtocolType.Tcp, TcpInfo, state) == 1 && state[0] == CloseWait);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            return false;
        }
    }

    /// <summary>An unfinished last line is never run: it may have been cut in the middle of a number.</summary>
    public async Task ServeAsync(IConversation conversation, CancellationToken stopping)
    {
        using (socket)
        {
            Configure();
            var buffer = new byte[4096];
            while (await socket.ReceiveAsync(buffer, stopping) is > 0 and var count)
            {
                foreach (var message in conversation.Framer.Feed(buffer.AsMemory(0, count)))
                {
                    stopping.ThrowIfCancellationRequested();
                    if (await conversation.AnswerAsync(message, stopping) is not { } reply)
                    {
                        return;
                    }

                    await SendAsync(reply, stopping);

                    // A client that floods must not keep a thread of the pool to itself.
                    await Task.Yield();
                }

                await Task.Yield();
            }
        }
    }

    private void Configure()
    {
        (socket.NoDelay, socket.SendBufferSize) = (true, UnreadBytes);

        // Scripts may idle for hours, so only keep-alives free the place of a client whose cable was pulled.
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 30);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 10);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
    }

    private async Task SendAsync(ReadOnlyMemory<byte> reply, CancellationToken stopping)
    {
        try
        {
            _isSending = !reply.IsEmpty;
            while (!reply.IsEmpty)
            {
                reply = reply[await socket.SendAsync(reply, stopping).AsTask().WaitAsync(SendTimeout, stopping)..];
            }
        }
        catch (TimeoutException)
        {
            throw new DroppedException("it does not read its replies");
        }
        finally
        {
            _isSending = false;
        }
    }
}
