namespace Beamformer.Host.Rotctld;

/// <summary>One line of Hamlib's protocol.</summary>
/// <param name="Name">The command's long name.</param>
/// <param name="Arguments">What followed it.</param>
/// <param name="Separator">What parts the lines of an extended response, or null for a plain one.</param>
internal sealed record RotctldRequest(string Name, string[] Arguments, char? Separator)
{
    private static readonly (char Letter, string Name)[] Commands =
    [
        ('P', "set_pos"),
        ('p', "get_pos"),
        ('S', "stop"),
        ('K', "park"),
        ('R', "reset"),
        ('M', "move"),
        ('_', "get_info"),
        ('1', "dump_caps"),
        ('\u008f', "dump_state"),
        ('q', "quit"),
        ('Q', "quit"),
    ];

    /// <summary>Null for a line that is no command, which Hamlib does not answer either.</summary>
    public static RotctldRequest? Parse(string line)
    {
        line = line.Trim();
        char? separator = line is ['+' or ';' or '|' or ',', ..] ? (line[0] == '+' ? '\n' : line[0]) : null;
        if (
            line[(separator is null ? 0 : 1)..].Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries)
            is not [var word, .. var arguments]
        )
        {
            return null;
        }

        // Some apps leave out the backslash.
        if (Commands.FirstOrDefault(command => command.Name == word || $"\\{command.Name}" == word).Name is { } longName)
        {
            return new RotctldRequest(longName, arguments, separator);
        }

        // A first value may follow its letter with no blank, as in "P10 20".
        return (Commands.FirstOrDefault(command => command.Letter == word[0]).Name, word) switch
        {
            ({ } name, [_]) => new RotctldRequest(name, arguments, separator),
            ({ } name, ['P' or 'M' or 'R', (>= '0' and <= '9') or '-' or '+' or '.', ..]) => new RotctldRequest(
                name,
                [word[1..], .. arguments],
                separator
            ),
            _ => null,
        };
    }
}
