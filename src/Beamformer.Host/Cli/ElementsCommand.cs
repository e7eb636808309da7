using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

internal sealed class ElementsCommand : ClientVerb
{
    private readonly Option<string> _disable;
    private readonly Option<string> _enable;

    public ElementsCommand()
        : base(
            "elements",
            "Take elements out of the running service's array or put them back, and list those that are out.",
            "elements --disable 17,40",
            "elements --enable 17"
        )
    {
        _disable = Adding(Text("--disable", "LIST", "Such as 0-3,17. The live beam is solved again, and the change is remembered."));
        _enable = Adding(Text("--enable", "LIST", "Puts elements back."));
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var count = (await client.SendAsync<ArrayResponse>(HttpMethod.Get, "array")).ElementCount;
        int[] Listed(Option<string> option) => parsed.GetValue(option) is { } list ? NumberList.Parse(list, count - 1, option.Name) : [];

        IReadOnlyList<string> warnings = [];
        foreach (
            var (element, enabled) in Listed(_enable)
                .Select(element => (element, true))
                .Concat(Listed(_disable).Select(element => (element, false)))
        )
        {
            warnings = (
                await client.SendAsync<LatchedResponse>(HttpMethod.Put, $"elements/{element}", new ElementRequest(enabled))
            ).Warnings;
        }

        terminal.Warn(warnings);
        var disabled = (await client.SendAsync<ArrayResponse>(HttpMethod.Get, "array")).Disabled;
        await terminal.Out.WriteLineAsync(disabled.Count == 0 ? "Every element is enabled." : $"Disabled: {string.Join(',', disabled)}");
    }
}
