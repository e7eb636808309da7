using System.Text;
using System.Text.RegularExpressions;

namespace Beamformer.Host.Sockets;

/// <summary>
/// Recognises a browser. Any web page can make one post text of its choice to a loopback port, and that text must never run.
/// </summary>
internal static partial class WebTraffic
{
    private const int TellingBytes = 32;

    /// <summary>Needs only a line's first bytes, so it also catches one that is too long to keep, or never ends.</summary>
    public static bool Begins(ReadOnlySpan<byte> line) =>
        line is [0x16, 0x03, ..] || Opening().IsMatch(Encoding.Latin1.GetString(line[..Math.Min(line.Length, TellingBytes)]));

    public static bool IsLine(ReadOnlySpan<byte> line) =>
        Begins(line) || Version().IsMatch(Encoding.Latin1.GetString(line[Math.Max(0, line.Length - TellingBytes)..]));

    [GeneratedRegex(
        @"^((GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|TRACE|PRI) (/|\* |https?:)|(Host|Origin|Referer|User-Agent|Connection|Upgrade|Cookie|Accept[a-z-]*|(Content|Sec)-[a-z-]+):)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Opening();

    [GeneratedRegex(@" HTTP/\d(\.\d)?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Version();
}
