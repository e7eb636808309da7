using System.Text;
using System.Text.RegularExpressions;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;

namespace Beamformer.Host.Scpi;

/// <summary>What a command's handler is given. <paramref name="Index"/> is the header's numeric suffix less one.</summary>
internal sealed record Call(ScpiConversation Client, Caller Caller, int Index, IReadOnlyList<Parameter> Parameters)
{
    public Instrument Instrument => Client.Instrument;

    public ArraySetup Setup => Instrument.Status.Setup;

    public ArraySnapshot Snapshot => Instrument.Status.Snapshot;

    public BeamCommand Command => Instrument.Command;

    public StatusRegisters Status => Client.Status;

    public Parameter this[int index] => Parameters[index];

    public Task ChangeAsync(Func<BeamCommand, BeamCommand> change) => Instrument.ChangeAsync(Caller, change);
}

/// <summary>The headers that exist, written as in a manual: <c>[SOURce:]BEAM#:ORDer?</c>, where # marks a numeric suffix.</summary>
internal sealed partial class CommandTable
{
    private readonly List<Entry> _entries = [];

    public IEnumerable<string> Headers => _entries.Select(entry => entry.Header);

    /// <summary>The header as it is written here, or null if there is none such.</summary>
    public string? HeaderOf(ProgramUnit unit) => Find(unit)?.Entry.Header;

    /// <summary>Gives the response of a query, or null for a command.</summary>
    public Task<byte[]?> RunAsync(ProgramUnit unit, ScpiConversation client, Caller caller)
    {
        var (entry, suffix) = Find(unit)
            ?? throw new ScpiException(ScpiError.UndefinedHeader, string.Join(':', unit.Header) + (unit.IsQuery ? "?" : ""));
        if (suffix < 1)
        {
            throw new ScpiException(ScpiError.HeaderSuffixOutOfRange, string.Join(':', unit.Header));
        }

        var count = unit.Parameters.Count;
        if (count < entry.Least || count > entry.Most)
        {
            var takes = entry.Least == entry.Most ? Replies.Of(entry.Least) : $"{Replies.Of(entry.Least)} to {Replies.Of(entry.Most)}";
            throw new ScpiException(
                count < entry.Least ? ScpiError.MissingParameter : ScpiError.ParameterNotAllowed,
                $"{entry.Header} takes {takes}."
            );
        }

        return entry.Run(new Call(client, caller, suffix - 1, unit.Parameters));
    }

    public void Command(string header, int least, int most, Func<Call, Task> run) => Add(header, least, most, async call =>
        {
            await run(call);
            return null;
        });

    public void Command(string header, int count, Func<Call, Task> run) => Command(header, count, count, run);

    /// <summary>A command that waits for nothing.</summary>
    public void Immediate(string header, int count, Action<Call> run) => Command(header, count, call =>
        {
            run(call);
            return Task.CompletedTask;
        });

    public void Query(string header, Func<Call, string> answer, int least = 0, int most = 0) =>
        BinaryQuery(header, call => Encoding.UTF8.GetBytes(answer(call)), least, most);

    public void BinaryQuery(string header, Func<Call, byte[]> answer, int least = 0, int most = 0) =>
        Add($"{header}?", least, most, call => Task.FromResult<byte[]?>(answer(call)));

    /// <summary>A query that waits for the solver queue.</summary>
    public void SlowQuery(string header, Func<Call, Task<string>> answer) =>
        SlowBinaryQuery(header, async call => Encoding.UTF8.GetBytes(await answer(call)));

    public void SlowBinaryQuery(string header, Func<Call, Task<byte[]>> answer) =>
        Add($"{header}?", 0, 0, async call => await answer(call));

    /// <summary>A numeric setting and its query, which may also ask for MIN, MAX or DEF.</summary>
    public void Number(string header, Func<Call, Quantity> quantity, Func<Call, double?> get, Func<Call, double, Task> set)
    {
        Command(header, 1, call => set(call, quantity(call).Read(call[0])));
        Query(header, call => Replies.Of(call.Parameters is [var limit] ? quantity(call).Limit(limit) : get(call)), most: 1);
    }

    public void Choice<T>(string header, Choices<T> choices, Func<Call, T> get, Func<Call, T, Task> set)
    {
        Command(header, 1, call => set(call, choices.Read(call[0])));
        Query(header, call => choices.Write(get(call)));
    }

    public void Switch(string header, Func<Call, bool> get, Func<Call, bool, Task> set)
    {
        Command(header, 1, call => set(call, call[0].AsBoolean()));
        Query(header, call => Replies.Of(get(call)));
    }

    /// <summary>Null if the header is another one, and 0 if it has a suffix that cannot be.</summary>
    private static int? SuffixOf(ReadOnlySpan<Node> nodes, ReadOnlySpan<Keyword> header)
    {
        if (nodes is not [var node, .. var later])
        {
            return header.IsEmpty ? 1 : null;
        }

        if (header is [var keyword, .. var rest] && Mnemonic.Matches(node.Mnemonic, keyword.Name) && SuffixOf(later, rest) is { } suffix)
        {
            return keyword.Suffix is null or 1 ? suffix
                : node.IsNumbered && suffix == 1 ? keyword.Suffix
                : 0;
        }

        return node.IsOptional ? SuffixOf(later, header) : null;
    }

    [GeneratedRegex(@"(\[:?)?([*A-Za-z]+)(#)?")]
    private static partial Regex NodePattern();

    private (Entry Entry, int Suffix)? Find(ProgramUnit unit)
    {
        foreach (var entry in _entries)
        {
            if (entry.IsQuery == unit.IsQuery && SuffixOf(entry.Nodes, unit.Header) is { } suffix)
            {
                return (entry, suffix);
            }
        }

        return null;
    }

    private void Add(string header, int least, int most, Func<Call, Task<byte[]?>> run) =>
        _entries.Add(
            new Entry(
                header,
                [
                    .. NodePattern()
                        .Matches(header)
                        .Select(node => new Node(node.Groups[2].Value, node.Groups[1].Success, node.Groups[3].Success)),
                ],
                header.EndsWith('?'),
                least,
                most,
                run
            )
        );

    private readonly record struct Node(string Mnemonic, bool IsOptional, bool IsNumbered);

    private sealed record Entry(string Header, Node[] Nodes, bool IsQuery, int Least, int Most, Func<Call, Task<byte[]?>> Run);
}
