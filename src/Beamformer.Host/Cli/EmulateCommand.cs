using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Host.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Cli;

internal sealed class EmulateCommand : Verb
{
    private readonly Option<string> _config;
    private readonly Option<string> _link;
    private readonly Option<string> _port;
    private readonly Option<string> _tcpPort;

    public EmulateCommand()
        : base(
            "emulate",
            "Play one link's controller and chips, and print a line of JSON for each frame that it latches.",
            "emulate --config hw-config/serial-92.json --link north --port /dev/ttyUSB1",
            "emulate --config array.json --link rack --tcp-port 4001"
        )
    {
        _config = Adding(ConfigOption());
        _link = Adding(Text("--link", "NAME", "The link to play. May be left out if there is only one."));
        _port = Adding(Text("--port", "DEVICE", "The serial port or pty at the far end of the host's."));
        _tcpPort = Adding(Text("--tcp-port", "PORT", "Listen on this loopback port instead; 0 takes a free one."));
    }

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var wiring = ArraySetup.Load(parsed.GetValue(_config)).Wiring;
        var link = FindLink(wiring, parsed.GetValue(_link));
        var (device, tcpPort) = (parsed.GetValue(_port), Whole(parsed, _tcpPort, 0, ushort.MaxValue));
        Require.That((device is null) != (tcpPort is null), _port.Name, "give either a serial port, or --tcp-port.");

        var simulator = new Simulator(wiring, [link]);
        var line = new StringBuilder();
        var server = new ControllerServer(
            new EmulatedController(simulator.BusOf(link.Name), () => terminal.Out.Write(Describe(simulator, line)))
        );
        using var stop = new StopSignals();
        try
        {
            if (device is null)
            {
                ServeTcp(
                    server,
                    tcpPort!.Value,
                    address => terminal.Error.WriteLine($"Emulating link \"{link.Name}\" on {address}"),
                    stop.Token
                );
            }
            else
            {
                using var channel = SerialPorts.Open(device, (link.Settings as ControllerLinkSettings)?.Baud ?? 1_000_000, dtr: false);
                terminal.Error.WriteLine($"Emulating link \"{link.Name}\" on {device}");
                ServeSerial(server, channel, stop.Token);
            }
        }
        catch (Exception error) when (error is LinkException or SocketException)
        {
            throw new ServiceFaultException(error.Message);
        }

        return Task.CompletedTask;
    }

    private static void ServeSerial(ControllerServer server, IByteChannel channel, CancellationToken stop)
    {
        try
        {
            server.Serve(channel, stop);
        }
        catch (LinkException)
        {
            // A board whose cable is pulled still runs its watchdog.
            while (server.IsWatching && !stop.WaitHandle.WaitOne(server.Tend())) { }

            throw;
        }
    }

    private static void ServeTcp(ControllerServer server, int port, Action<EndPoint> announce, CancellationToken stop)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        announce(listener.LocalEndpoint);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (listener.Server.Poll(server.Tend(), SelectMode.SelectRead))
                {
                    using var channel = new TcpChannel(listener.AcceptSocket(), "the host");
                    server.Serve(channel, stop);
                }
            }
            catch (LinkException)
            {
                // The host may come back.
            }
        }
    }

    /// <summary>Built by hand in one piece, because it lies on the path to each acknowledgement.</summary>
    private static string Describe(Simulator simulator, StringBuilder line)
    {
        line.Clear().Append("{\"elements\":[");
        var separator = "";
        foreach (var (element, (phase, attenuation)) in simulator.Codes().Index())
        {
            if (phase >= 0 || attenuation >= 0)
            {
                line.Append(separator).Append("{\"element\":").Append(element);
                _ = phase < 0 ? line : line.Append(",\"phaseCode\":").Append(phase);
                _ = attenuation < 0 ? line : line.Append(",\"attenuationCode\":").Append(attenuation);
                line.Append('}');
                separator = ",";
            }
        }

        return line.Append("]}\n").ToString();
    }

    private LinkWiring FindLink(Wiring wiring, string? name) =>
        wiring.Links.FirstOrDefault(link => link.Name == name || (name is null && wiring.Links.Length == 1))
        ?? throw new InvalidInputException(
            _link.Name,
            $"{(name is null ? "this is missing" : $"no link is named {Spelling.Quoted(name)}")}; {Spelling.Suggest(name ?? "", wiring.Links.Select(link => link.Name))}"
        );
}
