using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Beamformer.Host.Tests;

/// <summary>HTTP/1.1 by hand, for requests that arrive in pieces or one behind another.</summary>
internal static partial class RawHttp
{
    /// <summary>
    /// A request that is answered at once. Its answer proves that whatever was sent in one piece with it has arrived too.
    /// </summary>
    public static readonly string Ping = Request("GET", "/healthz");

    public static LineClient Connect(TestService service) => new(new Uri(service.Api.Url).Port);

    public static string Request(string method, string route, string body = "") =>
        $"{method} {(route.StartsWith('/') ? "" : "/api/v1/")}{route} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {body.Length}\r\n\r\n{body}";

    /// <summary>Reads one whole response.</summary>
    public static async Task<int> ReadStatus(this LineClient client)
    {
        var head = await client.ReadUntil("\r\n\r\n");
        if (head.Contains("Transfer-Encoding: chunked"))
        {
            await client.ReadUntil("\r\n0\r\n\r\n");
        }
        else if (ContentLength().Match(head) is { Success: true } length)
        {
            await client.Read(int.Parse(length.Groups[1].Value, CultureInfo.InvariantCulture));
        }

        return int.Parse(head.Split(' ')[1], CultureInfo.InvariantCulture);
    }

    public static async Task<string> ReadUntil(this LineClient client, string ending)
    {
        var text = new StringBuilder();
        while (text.Length < ending.Length || text.ToString(text.Length - ending.Length, ending.Length) != ending)
        {
            text.Append(await client.Read(1));
        }

        return text.ToString();
    }

    [GeneratedRegex(@"Content-Length: (\d+)")]
    private static partial Regex ContentLength();
}
