using System.CommandLine;
using System.Net;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Cli;

/// <summary>The flags that open the SCPI and rotctld ports.</summary>
internal sealed class SocketOptions
{
    private readonly Option<string> _scpiPort = Verb.Text(
        "--scpi-port",
        "PORT",
        "Serve SCPI on this port, usually 5025; 0 takes a free one."
    );
    private readonly Option<string[]> _rotctldPort = new("--rotctld-port")
    {
        HelpName = "PORT",
        Description =
            "Serve rotctld on this port, usually 4533; 0 takes a free one. Repeat it for more beams: the n-th port turns the n-th.",
    };
    private readonly Option<string> _bind = Verb.Text(
        "--bind",
        "ADDRESS",
        "Where SCPI and rotctld listen. By default 127.0.0.1; off loopback it needs --allow."
    );
    private readonly Option<string> _allow = Verb.Text(
        "--allow",
        "LIST",
        "The clients that may use SCPI and rotctld: addresses or CIDR ranges, separated by commas."
    );

    public SocketOptions(Command command) => Array.ForEach<Option>([_scpiPort, _rotctldPort, _bind, _allow], command.Options.Add);

    public static void Announce(Terminal terminal, IEnumerable<SocketServer> servers)
    {
        foreach (var server in servers)
        {
            terminal.Out.WriteLine($"{server.Protocol} on {server.Address}");
        }
    }

    public SocketSettings Read(ParseResult parsed)
    {
        static int Port(string text, Option option) =>
            Require.InRange(NumberText.ParseWhole(text, option.Name), 0, ushort.MaxValue, option.Name);

        var (bind, allow) = (parsed.GetValue(_bind), parsed.GetValue(_allow));
        var settings = new SocketSettings
        {
            ScpiPort = parsed.GetValue(_scpiPort) is { } scpiPort ? Port(scpiPort, _scpiPort) : null,
            RotctldPorts = [.. (parsed.GetValue(_rotctldPort) ?? []).Select(text => Port(text, _rotctldPort))],
            Address = bind is null or "localhost" ? IPAddress.Loopback : AllowList.ParseAddress(bind, _bind.Name),
            Allowed = allow is null ? null : AllowList.Parse(allow, _allow.Name),
        };
        Require.That(
            settings.ScpiPort is not null || settings.RotctldPorts.Count > 0 || (bind ?? allow) is null,
            bind is null ? _allow.Name : _bind.Name,
            "this is for SCPI and rotctld, and both are off; add --scpi-port or --rotctld-port. HTTP listens at --urls."
        );
        Require.That(
            settings.ScpiPort is null or 0 || !settings.RotctldPorts.Contains(settings.ScpiPort.Value),
            _rotctldPort.Name,
            "SCPI has this port already; choose another."
        );
        Require.That(
            settings.RotctldPorts.Where(port => port != 0).CountBy(port => port).All(uses => uses.Value == 1),
            _rotctldPort.Name,
            "a port is given twice; give each beam its own."
        );
        Require.That(
            IPAddress.IsLoopback(settings.Address) || allow is not null,
            _bind.Name,
            "SCPI and rotctld have no passwords, so off loopback they need a list of clients; add one, as in --allow 192.168.1.20,10.0.0.0/24."
        );
        return settings;
    }
}
