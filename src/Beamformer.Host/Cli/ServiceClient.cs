using System.Net;
using System.Net.Security;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Cli;

/// <summary>Calls a running service, and turns its refusals and faults back into exceptions.</summary>
internal sealed class ServiceClient : IDisposable
{
    // Indentation and a command's default kind, compensation and path would triple the size of a long scan.
    private static readonly JsonSerializerOptions Terse = new(JsonFormat.Options)
    {
        WriteIndented = false,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutDefaultNames } },
    };

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly HttpClient _http;
    private string? _certificateProblem;
    private bool _hasAnswered;

    public ServiceClient(string? url)
    {
        var text = url ?? Environment.GetEnvironmentVariable("BEAMFORMER_URL") ?? ServiceAddress.DefaultUrl;
        var valid =
            Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out var address)
            && address.Scheme is "http" or "https";
        Require.That(valid, "--url", $"{Spelling.Quoted(text)} is not a service's address; write it like {ServiceAddress.DefaultUrl}.");

        // A lab's web proxy must not stand between an operator and "safe".
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(5),
        };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, _, chain, errors) =>
        {
            // The exception tells the causes apart only in its prose.
            _certificateProblem = CertificateProblem(
                errors,
                address!.Host,
                string.Join(", ", chain?.ChainStatus.Select(status => status.Status) ?? [])
            );
            return errors == SslPolicyErrors.None;
        };
        _http = new HttpClient(handler) { BaseAddress = new Uri(address!, "/api/v1/"), Timeout = Timeout.InfiniteTimeSpan };
        _http.DefaultRequestHeaders.UserAgent.ParseAdd(ServiceAddress.CommandLineUserAgent);
        _http.DefaultRequestHeaders.Authorization = AccessOptions.TokenInEnvironment() is { } token ? new("Bearer", token) : null;
    }

    /// <summary>The service answered at first, and then could not be reached.</summary>
    public bool HasLostService { get; private set; }

    private string Address => _http.BaseAddress!.GetLeftPart(UriPartial.Authority);

    public Task<T> SendAsync<T>(HttpMethod method, string route, object? body = null, int maxBodyBytes = Limits.MaxJsonBytes)
    {
        var json = body is null ? null : JsonSerializer.SerializeToUtf8Bytes(body, Terse);
        Require.That(
            !(json?.Length > maxBodyBytes),
            "",
            $"this comes to over {maxBodyBytes >> 20} MiB of JSON, which is more than the service takes; shorten it."
        );
        return ExchangeAsync(method, route, json, Patience, Parse<T>);
    }

    /// <summary>Posts a job that may take any time. The service gives it up when this process ends.</summary>
    public Task<T> SendLongJobAsync<T>(string route, object body) =>
        ExchangeAsync(HttpMethod.Post, route, JsonSerializer.SerializeToUtf8Bytes(body, Terse), Timeout.InfiniteTimeSpan, Parse<T>);

    public Task<string> GetTextAsync(string route) => ExchangeAsync(HttpMethod.Get, route, null, Patience, text => text);

    public void Dispose() => _http.Dispose();

    /// <summary>Null for a good certificate, or else each fault with its cure.</summary>
    internal static string? CertificateProblem(SslPolicyErrors errors, string host, string chainStatus)
    {
        var name = $"has a certificate that does not name {host}. Give --url a name that is in it, or make one for this name.";
        var trust =
            $"is not trusted: {(chainStatus.Length > 0 ? chainStatus : "it showed no certificate")}. Install its certificate, or name it in $SSL_CERT_FILE.";
        return errors switch
        {
            SslPolicyErrors.None => null,
            SslPolicyErrors.RemoteCertificateNameMismatch => name,
            _ => errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) ? $"{trust} It also {name}" : trust,
        };
    }

    private static T Parse<T>(string text) => JsonSerializer.Deserialize<T>(text, JsonFormat.Options) ?? throw new JsonException();

    private static void LeaveOutDefaultNames(JsonTypeInfo type)
    {
        foreach (
            var property in type.Properties.Where(property => property.PropertyType.IsEnum && type.Type.Assembly == typeof(Limits).Assembly)
        )
        {
            property.ShouldSerialize = (_, value) => Convert.ToInt32(value, null) != 0;
        }
    }

    private async Task<T> ExchangeAsync<T>(HttpMethod method, string route, byte[]? json, TimeSpan patience, Func<string, T> read)
    {
        using var limit = new CancellationTokenSource(patience);
        using var request = new HttpRequestMessage(method, route);
        request.Content = json is null ? null : new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };
        try
        {
            using var response = await _http.SendAsync(request, limit.Token);
            var text = await response.Content.ReadAsStringAsync();
            (_hasAnswered, HasLostService) = (true, false);
            if (response.StatusCode == HttpStatusCode.InternalServerError && text.Length == 0)
            {
                throw new ServiceFaultException($"The service at {Address} failed with an internal error. Its log has the cause.");
            }

            return response.IsSuccessStatusCode
                ? read(response.StatusCode == HttpStatusCode.NoContent ? "{}" : text)
                : throw Refusal(
                    response.StatusCode,
                    JsonSerializer.Deserialize<Problem>(text, JsonFormat.Options) ?? throw new JsonException()
                );
        }
        catch (HttpRequestException) when (_hasAnswered)
        {
            // The address was right, so advice about it would mislead.
            HasLostService = true;
            throw new ServiceFaultException($"The service at {Address} went away, so the array's state is unknown. Start it again.");
        }
        catch (HttpRequestException error)
        {
            throw new ServiceFaultException(Explain(error));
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

    private string Explain(HttpRequestException error) =>
        error.HttpRequestError switch
        {
            HttpRequestError.SecureConnectionError when _certificateProblem is { } problem => $"The service at {Address} {problem}",
            HttpRequestError.SecureConnectionError =>
                $"No TLS connection could be made to {Address}. If it serves plain HTTP, give --url http://{_http.BaseAddress!.Authority}. The cause: {error.GetBaseException().Message}",
            HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError =>
                $"No service answers at {Address}: {error.Message.TrimEnd('.')}. Start one with \"beamformer serve\", or give its --url.",
            _ => $"The connection to {Address} ended without an HTTP answer, so the array's state is unknown."
                + (
                    _http.BaseAddress!.Scheme == Uri.UriSchemeHttp
                        ? $" If it serves TLS, give --url https://{_http.BaseAddress.Authority}."
                        : ""
                ),
        };

    private static Exception Refusal(HttpStatusCode status, Problem problem) =>
        status
            is HttpStatusCode.BadRequest
                or HttpStatusCode.Unauthorized
                or HttpStatusCode.NotFound
                or HttpStatusCode.RequestEntityTooLarge
            ? new InvalidInputException(
                problem.Place,
                problem.Place.Length == 0 ? problem.Detail : problem.Detail.Replace($"{problem.Place}: ", "")
            )
            : new ServiceFaultException(problem.Detail);

    private sealed record Problem(string Detail, string Place = "");
}
