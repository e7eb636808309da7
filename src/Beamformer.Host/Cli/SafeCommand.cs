using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

internal sealed class SafeCommand : ClientVerb
{
    private readonly Option<bool> _json;

    public SafeCommand()
        : base("safe", "Set every attenuator of the running service's array to its maximum.", "safe", "safe --url http://127.0.0.1:8080")
    {
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var latched = await client.SendAsync<LatchedResponse>(HttpMethod.Post, "safe");
        await terminal.Out.WriteLineAsync(
            parsed.GetValue(_json) ? JsonFormat.Write(latched) : $"The array is safe, as frame {latched.Sequence}."
        );
    }
}
