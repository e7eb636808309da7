using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Soak;

internal enum Outcome
{
    Done,

    /// <summary>Bad on purpose, and refused as it should be.</summary>
    Rejected,

    /// <summary>Refused because the link was down, or "safe" overtook it.</summary>
    Interrupted,
}

/// <summary>A user of one front door. An answer that the docs do not allow throws.</summary>
internal interface IClient : IDisposable
{
    string Door { get; }

    /// <summary>
    /// Sends one command and waits for its answer. Without <paramref name="mayKey"/>, it is one that must leave a safe array safe.
    /// </summary>
    Task<Outcome> SendAsync(Random random, bool mayKey);
}

internal sealed class HttpUser(IPEndPoint address) : IClient
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"http://{address}/api/v1/"),
        Timeout = Patience.Limit,
    };

    public string Door => "HTTP";

    public Task<Outcome> SendAsync(Random random, bool mayKey) =>
        random.Next(200) switch
        {
            0 => RequestAsync(HttpMethod.Post, "safe"),
            < 5 => RequestAsync(HttpMethod.Put, "beam", (Frames.AnyCommand(random) with { FrequencyHz = 9e9 }).ToJson(), isBad: true),
            < 25 => RequestAsync(HttpMethod.Get, "status"),
            _ => RequestAsync(HttpMethod.Put, mayKey ? "beam" : "beam?ifActive=true", Frames.AnyCommand(random).ToJson()),
        };

    public async Task<Outcome> RequestAsync(HttpMethod method, string route, string? body = null, bool isBad = false)
    {
        using var request = new HttpRequestMessage(method, route)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
        };
        using var response = await _http.SendAsync(request);
        return ((int)response.StatusCode, isBad) switch
        {
            (200, false) => Outcome.Done,
            (400, true) => Outcome.Rejected,
            (409 or 503, false) => Outcome.Interrupted,
            var (status, _) => throw new InvalidDataException(
                $"{method} {route} gave {status}: {await response.Content.ReadAsStringAsync()}"
            ),
        };
    }

    public async Task<JsonNode> StatusAsync() => JsonNode.Parse(await _http.GetStringAsync("status"))!;

    public void Dispose() => _http.Dispose();
}

internal abstract class LineUser : IDisposable
{
    private readonly TcpClient _tcp = new() { NoDelay = true };
    private readonly StreamReader _reader;

    protected LineUser(IPEndPoint address)
    {
        _tcp.Connect(address);
        _reader = new StreamReader(_tcp.GetStream());
    }

    public void Dispose() => _tcp.Dispose();

    protected async Task<string> AskAsync(string line)
    {
        await _tcp.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"{line}\n")).AsTask().WaitAsync(Patience.Limit);
        return await ReadAsync();
    }

    protected async Task<string> ReadAsync() =>
        await _reader.ReadLineAsync().WaitAsync(Patience.Limit) ?? throw new InvalidDataException("The service hung up.");
}

internal sealed class ScpiUser(IPEndPoint address) : LineUser(address), IClient
{
    public string Door => "SCPI";

    public async Task<Outcome> SendAsync(Random random, bool mayKey)
    {
        var (beam, choice) = (random.Pick(Frames.Angles), random.Next(200));
        var command = choice switch
        {
            < 4 => "FREQ 9 GHZ",
            4 => "OUTP OFF",
            < 15 when mayKey => "OUTP ON",
            < 60 => $"SOUR:FREQ {random.Pick(Frames.FrequenciesHz) / 1e6} MHZ",
            _ => $"BEAM:DIR {beam.ThetaDeg},{beam.PhiDeg}",
        };
        var answer = await AskAsync($"{command};:SYST:ERR?");
        return (answer.Split(',')[0], choice < 4) switch
        {
            ("0", false) => Outcome.Done,
            ("-222", true) => Outcome.Rejected,
            ("-221" or "-240", false) => Outcome.Interrupted,
            _ => throw new InvalidDataException($"{command} gave {answer}"),
        };
    }
}

internal sealed class RotctldUser(IPEndPoint address) : LineUser(address), IClient
{
    public string Door => "rotctld";

    public async Task<Outcome> SendAsync(Random random, bool mayKey)
    {
        var (beam, choice) = (random.Pick(Frames.Positions), random.Next(200));
        var command = choice switch
        {
            < 4 => "P 500 0",
            < 24 => "p",
            < 60 => $"P {(beam.AzimuthDeg + 180) % 360},00 {180 - beam.ElevationDeg},00",
            _ => $"P {beam.AzimuthDeg:0.00} {beam.ElevationDeg:0.00}",
        };
        var answer = await AskAsync(command);
        return (answer, choice) switch
        {
            ("RPRT -1", < 4) => Outcome.Rejected,
            (_, >= 4 and < 24) when double.TryParse(answer, out _) && double.TryParse(await ReadAsync(), out _) => Outcome.Done,
            ("RPRT 0", >= 24) => Outcome.Done,
            ("RPRT -6", >= 24) => Outcome.Interrupted,
            _ => throw new InvalidDataException($"{command} gave {answer}"),
        };
    }
}
