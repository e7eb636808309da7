using Beamformer.Dsp;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>The user's own commands, from the options of a power:// or scpi:// URL.</summary>
internal sealed class CustomCommands
{
    public const string FrequencyMark = "{hz}";

    public CustomCommands(InstrumentUrl url)
    {
        var options = url.Options;
        options.AllowOnly("setup", "tune", "tuned", "trigger", "fetch", "query", "unit", "errors", "timeoutMs");
        Require.That(options.Text("fetch") is null || options.Text("query") is null, "", "fetch and query mean the same; give one.");
        var isPowerMeter = url.Scheme == "power";
        Unit = isPowerMeter ? options.Choice("unit", "dBm", "mW", "W") : options.Choice("unit", "complex", "dBm", "mW", "W") ?? "complex";
        Fetch = options.Text("fetch") ?? options.Text("query") ?? (isPowerMeter ? "READ?" : "");
        Require.That(Fetch.Contains('?'), "", "fetch, or query, must ask for the reading; write it like fetch=CALC:DATA:SDAT%3F.");

        Setup = Split(options.Text("setup"));
        Trigger = options.Text("trigger");
        Tune = options.Text("tune");
        Require.That(
            Tune is null ? isPowerMeter : Tune.Contains(FrequencyMark) && !Tune.Contains('?'),
            "",
            "tune must be a command with {hz} in it; write it like tune=FREQ+{hz}."
        );
        TunedSettings =
        [
            .. Split(Tune).Where(command => command.Contains(FrequencyMark)).Select(command => new Setting(HeaderOf(command))),
        ];
        Tuned = options.Text("tuned") ?? TunedSettings.Select(setting => $"{setting.Header}?").FirstOrDefault();
        Require.That(Tuned is null || Tuned.Count('?') == 1, "", "tuned must ask for the frequency; write it like tuned=FREQ%3F.");
    }

    /// <summary>Each is sent on a line of its own, so it starts from the root.</summary>
    public string[] Setup { get; }

    public string? Tune { get; }

    /// <summary>What <see cref="Tune"/> changes.</summary>
    public Setting[] TunedSettings { get; }

    /// <summary>Asks for the frequency.</summary>
    public string? Tuned { get; }

    public string? Trigger { get; }

    public string Fetch { get; }

    /// <summary>Null for a power meter that is to be asked.</summary>
    public string? Unit { get; }

    /// <summary>Whether the commands start a measurement themselves, which a meter refuses while it runs freely.</summary>
    public bool StartsMeasurement => Split($"{Trigger};{Fetch}").Any(IsStart);

    /// <summary>A command with one plain value can be asked for and put back. One with a list defines something, and cannot.</summary>
    public static Setting? SettingOf(string command) =>
        command.Split(' ', 2, StringSplitOptions.TrimEntries) is [var header, var value]
        && !command.Contains('?')
        && !(value.Contains(',') && value.Any(IsQuote))
            ? new Setting(header, value)
            : null;

    private static string HeaderOf(string command) => command.Split(' ')[0];

    private static bool IsQuote(char letter) => letter is '"' or '\'';

    private static bool IsStart(string command) =>
        command.TrimStart(':').ToUpperInvariant() is ['R', 'E', 'A', 'D', ..] or ['I', 'N', 'I', 'T', ..];

    /// <summary>At the semicolons that are outside quotes.</summary>
    private static string[] Split(string? line)
    {
        var letters = (line ?? "").ToCharArray();
        char? openQuote = null;
        for (var i = 0; i < letters.Length; i++)
        {
            if (letters[i] == openQuote)
            {
                openQuote = null;
            }
            else if (openQuote is null && IsQuote(letters[i]))
            {
                openQuote = letters[i];
            }
            else if (openQuote is null && letters[i] == ';')
            {
                letters[i] = '\n';
            }
        }

        return new string(letters).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }
}
