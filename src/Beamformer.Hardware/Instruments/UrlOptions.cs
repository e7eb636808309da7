using System.Globalization;
using System.Net;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>key=value&amp;… after a URL's question mark. Its values are printable ASCII, so none can start a second command line.</summary>
internal sealed class UrlOptions
{
    private readonly Dictionary<string, string> _options = [];
    private readonly string _scheme;

    public UrlOptions(string scheme, string query)
    {
        _scheme = scheme;
        foreach (var option in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var pair = option.Split('=', 2).Select(part => WebUtility.UrlDecode(part)).ToArray();
            Require.That(
                pair.All(part => part.All(letter => letter is >= ' ' and <= '~')),
                "",
                "an instrument's options must be printable ASCII."
            );
            Require.That(pair is [_, { Length: > 0 }], "", $"the option {Spelling.Quoted(pair[0])} has no value; write it as key=value.");
            Require.That(_options.TryAdd(pair[0], pair[1]), "", $"the option {Spelling.Quoted(pair[0])} is given twice.");
        }
    }

    public void AllowOnly(params string[] keys)
    {
        if (_options.Keys.Except(keys).FirstOrDefault() is { } key)
        {
            throw new InvalidInputException("", $"{_scheme}:// has no option {Spelling.Quoted(key)}; {Spelling.Suggest(key, keys)}");
        }
    }

    /// <summary>The options other than these, as a URL writes them.</summary>
    public string Without(params string[] keys) =>
        string.Join(
            '&',
            _options.ExceptBy(keys, option => option.Key).Select(option => $"{option.Key}={WebUtility.UrlEncode(option.Value)}")
        );

    public string? Text(string key) => _options.GetValueOrDefault(key);

    public double? Number(string key, double min, double max)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        Require.That(
            isNumber && value >= min && value <= max,
            "",
            Invariant($"{key} is {Spelling.Quoted(text)}; use a number from {min} to {max}.")
        );
        return value;
    }

    /// <summary>One of the choices, as it is spelt there.</summary>
    public string? Choice(string key, params string[] choices)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        return Array.Find(choices, choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException(
                "",
                $"{key} is {Spelling.Quoted(text)}; use {string.Join(", ", choices[..^1])} or {choices[^1]}."
            );
    }

    public T? Named<T>(string key)
        where T : struct, Enum =>
        Choice(key, [.. Enum.GetValues<T>().Select(value => JsonFormat.NameOf(value))]) is { } name
            ? Enum.Parse<T>(name, ignoreCase: true)
            : null;
}
