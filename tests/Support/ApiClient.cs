using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace Beamformer.Tests;

/// <summary>A plain HTTP client of the service, which knows only the documented JSON.</summary>
internal sealed class ApiClient(string url) : IDisposable
{
    public string Url => url;

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(new Uri(url), "/api/v1/"), Timeout = Eventually.Patience };

    public async Task<(HttpStatusCode Status, JsonNode Body)> Send(string method, string route, string? body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), route);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        using var response = await Http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        return (response.StatusCode, text.Length == 0 ? new JsonObject() : JsonNode.Parse(text)!);
    }

    public async Task<JsonNode> Ok(string method, string route, string? body = null)
    {
        var (status, answer) = await Send(method, route, body);
        Assert.True((int)status is >= 200 and < 300, $"{method} {route} gave {status}: {answer}");
        return answer;
    }

    public Task<JsonNode> Get(string route) => Ok("GET", route);

    public Task<JsonNode> Steer(double thetaDeg, double phiDeg, double frequencyHz = 2e9) =>
        Ok("PUT", "beam", Pencil(thetaDeg, phiDeg, frequencyHz));

    public async Task<string> State() => (string)(await Get("status"))["state"]!;

    public Task UntilState(string state) => Eventually.True(async () => await State() == state, $"the state is {state}");

    public async Task<(int Phase, int Attenuation)[]> Codes(string route = "elements") => CodesIn(await Get(route));

    public static (int Phase, int Attenuation)[] CodesIn(JsonNode answer) =>
        [.. answer["elements"]!.AsArray().Select(element => ((int?)element!["phaseCode"] ?? -1, (int?)element["attenuationCode"] ?? -1))];

    public static string Pencil(double thetaDeg, double phiDeg, double frequencyHz = 2e9) =>
        FormattableString.Invariant(
            $$"""{ "frequencyHz": {{frequencyHz}}, "beams": [{ "thetaDeg": {{thetaDeg}}, "phiDeg": {{phiDeg}} }] }"""
        );

    public void Dispose() => Http.Dispose();
}
