using System.CommandLine;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

/// <summary>A command that talks to a running service.</summary>
internal abstract class ClientVerb : Verb
{
    private readonly Option<string> _url;

    protected ClientVerb(string name, string description, params string[] examples)
        : base(name, description, examples) =>
        _url = Adding(Text("--url", "URL", $"The service. By default $BEAMFORMER_URL, or else {ServiceAddress.DefaultUrl}."));

    public sealed override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        using var client = new ServiceClient(parsed.GetValue(_url));
        await RunAsync(client, parsed, terminal);
    }

    protected abstract Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal);
}
