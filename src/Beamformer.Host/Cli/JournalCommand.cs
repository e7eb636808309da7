using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Cli;

internal sealed class JournalCommand : ClientVerb
{
    private readonly Option<string> _count;
    private readonly Option<bool> _json;

    public JournalCommand()
        : base("journal", "Show who commanded the running service to do what, and when.", "journal --count 50")
    {
        _count = Adding(Text("--count", "N", "How many of the latest entries. By default 20."));
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var journal = await client.SendAsync<JournalResponse>(
            HttpMethod.Get,
            $"journal?count={Whole(parsed, _count, 1, Journal.MaxEntries) ?? 20}"
        );
        await terminal.Out.WriteAsync(
            parsed.GetValue(_json)
                ? JsonFormat.Write(journal) + "\n"
                : string.Concat(journal.Entries.Select(entry => $"{entry.At:yyyy-MM-ddTHH:mm:ss.fffZ}  {entry.Source}: {entry.What}\n"))
        );
    }
}
