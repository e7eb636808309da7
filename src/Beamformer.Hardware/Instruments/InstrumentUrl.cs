using System.Net;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>SCHEME://HOST[:PORT] or SCHEME://DEVICE, and then any options.</summary>
internal sealed class InstrumentUrl
{
    /// <summary>Reads and checks the text.</summary>
    /// <param name="text">The URL.</param>
    /// <param name="defaultPorts">By scheme, and null for a serial one.</param>
    public InstrumentUrl(string text, IReadOnlyDictionary<string, int?> defaultPorts)
    {
        Require.That(!text.Any(char.IsControl), "", "an instrument's URL cannot hold control characters.");
        Require.That(!text.Contains('#'), "", "an instrument's URL cannot hold a #; write it as %23.");
        var parts = text.Trim().Split('?', 2);
        if (parts[0].Split("://", 2) is not [var scheme, var place])
        {
            throw NotAUrl(text, $"{defaultPorts.Keys.First()}://HOST[:PORT]");
        }

        Scheme = scheme.ToLowerInvariant();
        Require.That(
            defaultPorts.TryGetValue(Scheme, out var defaultPort),
            "",
            $"{Spelling.Quoted(Scheme)} is not a known kind of instrument; {Spelling.Suggest(Scheme, defaultPorts.Keys)}"
        );
        Options = new UrlOptions(Scheme, parts.ElementAtOrDefault(1) ?? "");
        if (defaultPort is null)
        {
            Device = place.Length > 0 ? Uri.UnescapeDataString(place) : throw NotAUrl(text, $"{Scheme}:///dev/ttyACM0 or {Scheme}://COM3");
            Name = $"{Scheme}://{place}";
            return;
        }

        if (!Uri.TryCreate(parts[0], UriKind.Absolute, out var uri) || !IsOnlyHostAndPort(uri))
        {
            throw NotAUrl(text, $"{Scheme}://HOST[:PORT]");
        }

        Address = new DnsEndPoint(uri.DnsSafeHost, uri.Port < 0 ? defaultPort.Value : uri.Port);
        Name = Invariant($"{Scheme}://{uri.Host}:{Address.Port}");
    }

    public string Scheme { get; }

    /// <summary>Null for a serial instrument.</summary>
    public DnsEndPoint? Address { get; }

    /// <summary>A serial instrument's port.</summary>
    public string? Device { get; }

    /// <summary>The URL without its options, for messages.</summary>
    public string Name { get; }

    public UrlOptions Options { get; }

    public TimeSpan Timeout(double fallbackMs) => TimeSpan.FromMilliseconds(Options.Number("timeoutMs", 1, 3_600_000) ?? fallbackMs);

    private static InvalidInputException NotAUrl(string text, string form) =>
        new("", $"{Spelling.Quoted(text)} is not an instrument's URL; write it like {form}.");

    private static bool IsOnlyHostAndPort(Uri uri) =>
        uri is { Host.Length: > 0 and <= 253, Port: not 0, AbsolutePath: "" or "/", UserInfo: "" }
        && uri.HostNameType is not (UriHostNameType.Basic or UriHostNameType.Unknown);
}
