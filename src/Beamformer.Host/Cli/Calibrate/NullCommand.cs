using System.CommandLine;

namespace Beamformer.Host.Cli.Calibrate;

internal sealed class NullCommand() : ClientVerb("null", "Null.", "calibrate null")
{
    protected override Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
