using System.Net;
using System.Net.Sockets;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Sockets;

/// <summary>Listens on one port, and gives each client that it admits a conversation of its own.</summary>
internal sealed partial class SocketServer : IDisposable
{
    public const int MaxConnections = 64;

    // With those that have hung up, but whose commands have yet to run. Past this, new ones wait in the kernel.
    private const int MaxUnfinished = 1024;

    private readonly Socket _listener;
    private readonly SocketSettings _settings;
    private readonly Func<IPAddress, IConversation> _converse;
    private readonly SafeCounter _safes;
    private readonly TimeProvider _time;
    private readonly ConnectionPlaces _places = new(MaxConnections);
    private readonly ILogger _log;
    private readonly List<Connection> _connections = [];
    private long _quietUntilMs;

    /// <summary>Takes the port at once.</summary>
    public SocketServer(
        string protocol,
        int port,
        SocketSettings settings,
        Func<IPAddress, IConversation> converse,
        SafeCounter safes,
        TimeProvider time,
        ILogger log
    )
    {
        Protocol = protocol;
        _settings = settings;
        _converse = converse;
        _safes = safes;
        _time = time;
        _log = log;
        var address = new IPEndPoint(settings.Address, port);
        try
        {
            _listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (settings.Address.Equals(IPAddress.IPv6Any))
            {
                _listener.DualMode = true;
            }

            _listener.Bind(address);
            _listener.Listen();
        }
        catch (SocketException error)
        {
            _listener?.Dispose();
            throw new ServiceFaultException(
                $"Cannot listen for {protocol} on {address}: {error.Message.TrimEnd('.')}. "
                    + $"Stop what is using the address, or choose another with --{protocol.ToLowerInvariant()}-port or --bind."
            );
        }

        Address = (IPEndPoint)_listener.LocalEndPoint!;
    }

    public string Protocol { get; }

    public IPEndPoint Address { get; }

    public async Task RunAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                Admit(await _listener.AcceptAsync(stopping), stopping);
                if (_connections.Count >= MaxUnfinished)
                {
                    await Task.WhenAny(_connections.Select(connection => connection.Served));
                }
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                // Such as having no file descriptor to spare, which must not become a busy loop.
                await Task.Delay(50, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        await Task.WhenAll(_connections.Select(connection => connection.Served));
    }

    public void Dispose() => _listener.Dispose();

    private void Admit(Socket socket, CancellationToken stopping)
    {
        var client = AllowList.Unmapped(((IPEndPoint)socket.RemoteEndPoint!).Address);
        if (!_settings.Admits(client))
        {
            socket.Dispose();
            Report(client, "it is not in --allow");
            return;
        }

        _connections.RemoveAll(earlier => earlier.Served.IsCompleted);
        Connection[] predecessors = [.. _connections.Where(earlier => earlier.Client.Equals(client) && earlier.TakeIsFinishing())];
        var connection = new Connection(socket, client, predecessors, _places, _time);

        // Here, so that it starts from what the connections before it left, and never from a later one's.
        var conversation = _converse(client);
        connection.Served = Task.Run(() => ServeAsync(connection, conversation, stopping), CancellationToken.None);
        _connections.Add(connection);
    }

    private async Task ServeAsync(Connection connection, IConversation conversation, CancellationToken stopping)
    {
        try
        {
            await connection.ServeAsync(conversation, $"{Protocol} {connection.Client}", _safes, stopping);
        }
        catch (DroppedException reason)
        {
            Report(connection.Client, reason.Message);
        }
        catch (Exception error) when (error is SocketException or IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The client left or has made room, or the service is stopping.
        }
        catch (Exception error)
        {
            LogFailure(error, Protocol, connection.Client);
        }
    }

    /// <summary>At most a line a second, so that a client cannot fill the log.</summary>
    private void Report(IPAddress client, string reason)
    {
        if (Environment.TickCount64 is var nowMs && nowMs >= Volatile.Read(ref _quietUntilMs))
        {
            Volatile.Write(ref _quietUntilMs, nowMs + 1000);
            LogDropped(Protocol, client, reason);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Closed a {Protocol} connection from {Client}: {Reason}.")]
    private partial void LogDropped(string protocol, IPAddress client, string reason);

    [LoggerMessage(LogLevel.Error, "A {Protocol} connection from {Client} failed.")]
    private partial void LogFailure(Exception error, string protocol, IPAddress client);
}
