using System.Net;
using System.Net.Sockets;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Sockets;

/// <summary>The clients that may use a protocol which cannot authenticate.</summary>
internal sealed class AllowList(IReadOnlyList<IPNetwork> ranges)
{
    public static AllowList Parse(string text, string place) =>
        new([.. text.Split([',', ';'], StringSplitOptions.TrimEntries).Select(item => ParseRange(item, place))]);

    /// <summary>Refuses shorthands such as "10.1" and "010.0.0.1", which do not mean what they seem to.</summary>
    public static IPAddress ParseAddress(string text, string place) =>
        IPAddress.TryParse(text, out var address)
        && (address.AddressFamily == AddressFamily.InterNetworkV6 ? !text.Contains("]:") : address.ToString() == text)
            ? Unmapped(address)
            : throw new InvalidInputException(
                place,
                $"{Spelling.Quoted(text)} is not an IP address; write it like 192.168.1.20 or fd00::20."
            );

    public static IPAddress Unmapped(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    public bool Allows(IPAddress client) =>
        ranges.Any(range => range.BaseAddress.AddressFamily == client.AddressFamily && range.Contains(client));

    private static IPNetwork ParseRange(string text, string place)
    {
        var parts = text.Split('/', 2);
        var address = ParseAddress(parts[0], place);
        var isRange = IPNetwork.TryParse(
            $"{address}/{parts.ElementAtOrDefault(1) ?? $"{8 * address.GetAddressBytes().Length}"}",
            out var range
        );
        Require.That(
            isRange && range.BaseAddress.Equals(address),
            place,
            $"{Spelling.Quoted(text)} is not a range; give its first address and its prefix length, as in 192.168.1.0/24."
        );
        return range;
    }
}
