using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Api;

namespace Beamformer.Host.Cli;

internal sealed class SafeCommand : Verb
{
    private readonly Option<string> _url;
    private readonly Option<bool> _json;

    public SafeCommand()
        : base("safe", "Set every attenuator of the running service's array to its maximum.", "safe", "safe --url http://127.0.0.1:8080")
    {
        _url = Adding(ServiceClient.UrlOption());
        _json = Adding(JsonOption());
    }

    public override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        using var client = new ServiceClient(parsed.GetValue(_url));
        var latched = await client.SendAsync<LatchedResponse>(HttpMethod.Post, "safe");
        await terminal.Out.WriteLineAsync(parsed.GetValue(_json) ? JsonFormat.Write(latched) : $"The array is safe, as frame {latched.Sequence}.");
    }
}
