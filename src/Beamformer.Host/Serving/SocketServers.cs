using Beamformer.Host.Control;
using Beamformer.Host.Operations;
using Beamformer.Host.Rotctld;
using Beamformer.Host.Scpi;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Serving;

/// <summary>
/// Runs the SCPI and rotctld servers that were asked for. It takes their ports before the hardware opens, and answers once it has.
/// </summary>
internal sealed class SocketServers(
    ServiceOptions options,
    Instrument instrument,
    TrackerOperations trackers,
    StatusOperations status,
    SafeCounter safes,
    ILogger<SocketServers> log
) : BackgroundService
{
    private readonly List<SocketServer> _servers = [];

    public IReadOnlyList<SocketServer> Listening => _servers;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        var settings = options.Sockets;
        if (settings.ScpiPort is { } scpiPort)
        {
            _servers.Add(
                new SocketServer("SCPI", scpiPort, settings, client => new ScpiConversation(instrument, client), safes, options.Time, log)
            );
        }

        foreach (var (index, rotctldPort) in settings.RotctldPorts.Index())
        {
            var rotator = new Rotator(status, trackers) { BeamNumber = index + 1 };
            _servers.Add(
                new SocketServer("rotctld", rotctldPort, settings, _ => new RotctldConversation(rotator), safes, options.Time, log)
            );
        }

        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        base.Dispose();
        _servers.ForEach(server => server.Dispose());
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Hardware that cannot open is reported by the command line.
        await status.Ready.WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (status.Ready.IsCompletedSuccessfully)
        {
            if (options.Sockets.ScpiPort is not null)
            {
                await ScpiConversation.WarmUpAsync(instrument, safes.Stamp("start-up"));
            }

            await Task.WhenAll(_servers.Select(server => server.RunAsync(stoppingToken)));
        }
    }
}
