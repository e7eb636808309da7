using System.Globalization;
using System.Net;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>SCHEME://HOST[:PORT][?key=value&amp;…]. Its values are printable ASCII, so none can start a second command line.</summary>
internal sealed class InstrumentUrl
{
    private readonly Dictionary<string, string> _options = [];

    public InstrumentUrl(string text, IReadOnlyDictionary<string, int> defaultPorts)
    {
        Require.That(!text.Any(char.IsControl), "", "an instrument's URL cannot hold control characters.");
        var form = $"write it like {defaultPorts.Keys.First()}://HOST[:PORT]";
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out var uri)
            || uri.Host.Length == 0
            || uri.Port == 0
            || uri.AbsolutePath is not ("" or "/")
            || uri.UserInfo.Length + uri.Fragment.Length > 0
            || uri.HostNameType is UriHostNameType.Basic or UriHostNameType.Unknown
            || uri.Host.Length > 253
        )
        {
            throw new InvalidInputException("", $"{Spelling.Quoted(text)} is not an instrument's URL; {form}.");
        }

        Require.That(
            defaultPorts.ContainsKey(uri.Scheme),
            "",
            $"{Spelling.Quoted(uri.Scheme)} is not a known kind of instrument; {Spelling.Suggest(uri.Scheme, defaultPorts.Keys)}"
        );
        (Scheme, Host, Port) = (uri.Scheme, uri.DnsSafeHost, uri.Port < 0 ? defaultPorts[uri.Scheme] : uri.Port);
        Name = Invariant($"{Scheme}://{uri.Host}:{Port}");
        foreach (var option in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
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

    public string Scheme { get; }

    public string Host { get; }

    public int Port { get; }

    /// <summary>The URL without its options, for messages.</summary>
    public string Name { get; }

    public void AllowOnly(params string[] keys)
    {
        if (_options.Keys.Except(keys).FirstOrDefault() is { } key)
        {
            throw new InvalidInputException("", $"{Scheme}:// has no option {Spelling.Quoted(key)}; {Spelling.Suggest(key, keys)}");
        }
    }

    public string? Text(string key) => _options.GetValueOrDefault(key);

    public double Number(string key, double fallback, double min, double max) =>
        Text(key) is not { } text ? fallback
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max ? value
        : throw new InvalidInputException("", Invariant($"{key} is {Spelling.Quoted(text)}; use a number from {min} to {max}."));

    public TimeSpan Timeout(double fallbackMs) => TimeSpan.FromMilliseconds(Number("timeoutMs", fallbackMs, 1, 3_600_000));
}
