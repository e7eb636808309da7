using System.Net;
using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Cli;

/// <summary>Calls a running service, and turns its refusals and faults back into exceptions.</summary>
internal sealed class ServiceClient : IDisposable
{
    public const string UserAgent = "beamformer-cli";

    private readonly HttpClient _http;

    public ServiceClient(string? url)
    {
        var text = url ?? Environment.GetEnvironmentVariable("BEAMFORMER_URL") ?? ServiceOptions.DefaultUrl;
        var valid = Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out var address)
            && address.Scheme is "http" or "https";
        Require.That(valid, "--url", $"{Spelling.Quoted(text)} is not a service's address; write it like {ServiceOptions.DefaultUrl}.");

        // A lab's web proxy must not stand between an operator and "safe".
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, ConnectTimeout = TimeSpan.FromSeconds(5) };
        _http = new HttpClient(handler) { BaseAddress = new Uri(address!, "/api/v1/"), Timeout = TimeSpan.FromSeconds(60) };
        _http.DefaultRequestHeaders.UserAgent.ParseAdd(UserAgent);
    }

    private string Address => _http.BaseAddress!.GetLeftPart(UriPartial.Authority);

    public async Task<T> SendAsync<T>(HttpMethod method, string route, object? body = null)
    {
        using var request = new HttpRequestMessage(method, route) { Content = body is null ? null : JsonContent.Create(body, options: JsonFormat.Options) };
        try
        {
            using var response = await _http.SendAsync(request);
            var text = await response.Content.ReadAsStringAsync();
            return response.IsSuccessStatusCode
                ? JsonSerializer.Deserialize<T>(response.StatusCode == HttpStatusCode.NoContent ? "{}" : text, JsonFormat.Options) ?? throw new JsonException()
                : throw Refusal(response.StatusCode, JsonSerializer.Deserialize<Problem>(text, JsonFormat.Options) ?? throw new JsonException());
        }
        catch (HttpRequestException error)
        {
            throw new ServiceFaultException($"No service answers at {Address}: {error.Message.TrimEnd('.')}. Start one with \"beamformer serve\", or give its --url.");
        }
        catch (TaskCanceledException)
        {
            throw new ServiceFaultException($"The service at {Address} did not answer in time, so the array's state is unknown.");
        }
        catch (JsonException)
        {
            throw new ServiceFaultException($"What answers at {Address} is not a Beamformer service; check --url.");
        }
    }

    public void Dispose() => _http.Dispose();

    private static Exception Refusal(HttpStatusCode status, Problem problem) => status is HttpStatusCode.BadRequest or HttpStatusCode.NotFound or HttpStatusCode.RequestEntityTooLarge
        ? new InvalidInputException(problem.Place, problem.Place.Length == 0 ? problem.Detail : problem.Detail.Replace($"{problem.Place}: ", ""))
        : new ServiceFaultException(problem.Detail);

    private sealed record Problem(string Detail, string Place = "");
}
