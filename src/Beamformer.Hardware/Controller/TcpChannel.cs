using System.Net.Sockets;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Controller;

internal sealed class TcpChannel : IByteChannel
{
    private readonly Socket _socket;
    private readonly string _peer;

    public TcpChannel(Socket socket, string peer)
    {
        (_socket, _peer) = (socket, peer);
        socket.NoDelay = true;
    }

    public static TcpChannel Connect(string host, int port, TimeSpan timeout, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        try
        {
            socket.ConnectAsync(host, port, deadline.Token).AsTask().GetAwaiter().GetResult();
            return new TcpChannel(socket, $"{host}:{port}");
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            socket.Dispose();
            var cause = error is SocketException ? error.Message : "it does not answer";
            throw new LinkException($"{host}:{port} cannot be reached ({cause}); check that it is on, and \"host\" and \"port\".", error);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes, TimeSpan timeout)
    {
        try
        {
            _socket.SendTimeout = Math.Max(1, (int)timeout.TotalMilliseconds);
            while (!bytes.IsEmpty)
            {
                bytes = bytes[_socket.Send(bytes)..];
            }
        }
        catch (SocketException error)
        {
            throw Lost(error);
        }
    }

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        try
        {
            return !_socket.Poll(TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(0, timeout.TotalMilliseconds))), SelectMode.SelectRead) ? 0
                : _socket.Receive(buffer) is > 0 and var count ? count
                : throw new LinkException($"{_peer} closed the connection.");
        }
        catch (SocketException error)
        {
            throw Lost(error);
        }
    }

    public void Dispose() => _socket.Dispose();

    private LinkException Lost(SocketException error) => new($"the connection to {_peer} was lost ({error.Message}).", error);
}
