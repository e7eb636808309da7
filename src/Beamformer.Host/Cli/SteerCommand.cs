using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

internal sealed class SteerCommand : ClientVerb
{
    private readonly BeamOptions _beam;
    private readonly Option<bool> _json;

    public SteerCommand()
        : base(
            "steer",
            "Send a beam to the running service, and wait until the hardware has latched it.",
            "steer --frequency 2GHz --theta 60 --phi 30",
            "steer --frequency \"1900 MHz\" --az 120 --el 10 --kind maxGain",
            "steer --command beam.json"
        )
    {
        _beam = new BeamOptions(this);
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var latched = await _beam.UseAsync(parsed, command => client.SendAsync<LatchedResponse>(HttpMethod.Put, "beam", command));
        terminal.Warn(latched.Warnings);
        await terminal.Out.WriteLineAsync(parsed.GetValue(_json) ? JsonFormat.Write(latched) : $"Latched as frame {latched.Sequence}.");
    }
}
