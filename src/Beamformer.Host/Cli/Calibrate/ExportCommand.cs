using System.CommandLine;

namespace Beamformer.Host.Cli.Calibrate;

internal sealed class ExportCommand() : ClientVerb("export", "Export.", "calibrate export")
{
    protected override Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
