using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli;

internal sealed class GeometryCommand : Verb
{
    private readonly Option<string> _config;

    public GeometryCommand()
        : base(
            "geometry",
            "Print each element's position as CSV, in metres and in wiring order, with any boresight and roll of its own.",
            "geometry --config hw-config/paper-812.json"
        ) => _config = Adding(ConfigOption());

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var table = new LayoutTable(ArraySetup.Load(parsed.GetValue(_config)).Array.Layout, hasAngles: true);
        terminal.WriteCsv(table.Header, table.Rows);
        return Task.CompletedTask;
    }
}
