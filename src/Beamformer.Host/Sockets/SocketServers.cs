using Beamformer.Host.Control;
using Beamformer.Host.Rotctld;
using Beamformer.Host.Scpi;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Sockets;

/// <summary>Runs the SCPI and rotctld servers that were asked for. It takes their ports before the hardware opens, and answers once it has.</summary>
internal sealed class SocketServers(
    SocketSettings settings,
    ArrayController controller,
    PresetStore presets,
    ElementStore elements,
    ILogger<SocketServers> log
) : BackgroundService
{
    private readonly List<SocketServer> _servers = [];

    public IReadOnlyList<SocketServer> Listening => _servers;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        if (settings.ScpiPort is { } scpiPort)
        {
            var instrument = new Instrument(controller, presets, elements);
            _servers.Add(new SocketServer("SCPI", scpiPort, settings, source => new ScpiConversation(instrument, source), log));
        }

        if (settings.RotctldPort is { } rotctldPort)
        {
            var rotator = new Rotator(controller);
            _servers.Add(new SocketServer("rotctld", rotctldPort, settings, source => new RotctldConversation(rotator, source), log));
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
        await controller.Ready.WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (controller.Ready.IsCompletedSuccessfully)
        {
            await Task.WhenAll(_servers.Select(server => server.RunAsync(stoppingToken)));
        }
    }
}
