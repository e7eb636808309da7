using System.CommandLine;

namespace Beamformer.Host.Cli.Calibrate;

internal sealed class SurveyCommand() : ClientVerb("survey", "Survey.", "calibrate survey")
{
    protected override Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
