using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Beamformer.Host.Configuration;
using Beamformer.Host.Http;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

public class AccessTests
{
    private const string Token = "a-token+of/some=length";

    [Theory]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Host", "rebound.example")]
    [InlineData("Host", "127.0.0.1.rebound.example")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task A_page_from_elsewhere_can_neither_steer_nor_listen(string header, string value)
    {
        await using var service = await TestService.Start();
        using var foreign = new ApiClient(service.Api.Url);
        foreign.Http.DefaultRequestHeaders.Add(header, value);
        Assert.Equal(HttpStatusCode.Forbidden, (await foreign.Send("PUT", "beam", ApiClient.Pencil(1, 1))).Status);
        Assert.Equal(HttpStatusCode.Forbidden, await Listen(service, options => options.SetRequestHeader(header, value)));
        Assert.Equal("safe", await service.Api.State());
        Assert.Equal(
            HttpStatusCode.SwitchingProtocols,
            await Listen(service, options => options.SetRequestHeader("Origin", service.Api.Url))
        );
    }

    [Fact]
    public async Task With_a_token_only_the_console_and_the_health_check_are_open()
    {
        await using var service = await TestService.Start(
            options: new ServiceOptions
            {
                Access = new AccessPolicy { Token = Token, HostNames = ["sphere.lab"] },
            }
        );
        var http = service.Api.Http;
        foreach (
            var (route, status) in new[]
            {
                ("/", 200),
                ("/healthz", 200),
                ("status", 401),
                ("/metrics", 401),
                ("/openapi/v1.json", 401),
                ("nothing", 401),
            }
        )
        {
            using var response = await http.GetAsync(route, TestContext.Current.CancellationToken);
            Assert.Equal(status, (int)response.StatusCode);
            Assert.Contains("frame-ancestors 'none'", response.Headers.GetValues("Content-Security-Policy").Single());
        }

        http.DefaultRequestHeaders.Authorization = new("Bearer", Token[..^1]);
        Assert.Equal(HttpStatusCode.Unauthorized, (await service.Api.Send("PUT", "beam", ApiClient.Pencil(1, 1))).Status);
        Assert.StartsWith("The token is wrong", (string?)(await service.Api.Send("GET", "status")).Body["detail"]);
        Assert.Contains("needs its token", (await CliResult.Of($"status --url {service.Api.Url}")).Error);
        Assert.Equal(HttpStatusCode.Unauthorized, await Listen(service, options => options.AddSubProtocol("token.AAAA")));
        Assert.Equal(
            HttpStatusCode.SwitchingProtocols,
            await Listen(service, options =>
                Array.ForEach(
                    ["beamformer", $"token.{System.Buffers.Text.Base64Url.EncodeToString(System.Text.Encoding.ASCII.GetBytes(Token))}"],
                    options.AddSubProtocol
                )
            )
        );

        (http.DefaultRequestHeaders.Authorization, http.DefaultRequestHeaders.Host) = (new("Bearer", Token), "Sphere.Lab:5270");
        Assert.Equal(2, (int)(await service.Api.Steer(1, 1))["sequence"]!);
    }

    [Theory]
    [InlineData("--urls http://0.0.0.0:0", "--urls: http://0.0.0.0:0/ can be reached from other machines")]
    [InlineData("--urls http://127.0.0.1:0;http://[::]:0", "--urls: http://[::]:0/ can be reached from other machines")]
    [InlineData("--token short", "--token: a token needs at least 8")]
    [InlineData("--urls https://127.0.0.1:0", "--certificate: an https address and a certificate go together")]
    public async Task An_unsafe_start_is_refused(string arguments, string message)
    {
        var result = await CliResult.Of($"serve {arguments}");
        Assert.Equal(2, result.ExitCode);
        Assert.StartsWith($"error: {message}", result.Error);
    }

    [Fact]
    public async Task It_serves_TLS_with_the_certificate_that_it_is_given()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=sphere.lab", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow,
            DateTimeOffset.UtcNow.AddDays(1)
        );
        using var state = new ScratchFolder();
        await using var app = Service.Build(
            ArraySetup.Load(null),
            new ServiceOptions
            {
                Urls = [new("https://127.0.0.1:0")],
                StateDirectory = state.Root,
                Access = new AccessPolicy { Certificate = certificate },
            }
        );
        await app.StartAsync(TestContext.Current.CancellationToken);
        using var http = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                SslOptions =
                {
                    RemoteCertificateValidationCallback = (_, presented, _, _) => presented?.GetCertHashString() == certificate.Thumbprint,
                },
            }
        );
        Assert.Contains("safe", await http.GetStringAsync($"{app.Urls.Single()}/healthz", TestContext.Current.CancellationToken));
        foreach (var version in new[] { HttpVersion.Version11, HttpVersion.Version20 })
        {
            foreach (var (method, route) in new[] { (HttpMethod.Put, "beam"), (HttpMethod.Post, "safe"), (HttpMethod.Put, "beam") })
            {
                using var request = new HttpRequestMessage(method, $"{app.Urls.Single()}/api/v1/{route}") { Version = version };
                request.Content = new StringContent(ApiClient.Pencil(1, 1));
                using var response = await http.SendAsync(request, TestContext.Current.CancellationToken);
                Assert.Equal((version, HttpStatusCode.OK), (response.Version, response.StatusCode));
            }
        }

        Assert.Matches(
            "is not trusted: UntrustedRoot.*does not name 127.0.0.1",
            (await CliResult.Of($"status --url {app.Urls.Single()}")).Error
        );
        Assert.Contains(
            $"give --url {app.Urls.Single()}",
            (await CliResult.Of($"status --url {app.Urls.Single().Replace("https", "http")}")).Error
        );
        await app.StopAsync(TestContext.Current.CancellationToken);
    }

    [Fact]
    public async Task Neither_a_plain_service_nor_a_wrong_name_is_blamed_on_trust()
    {
        await using var service = await TestService.Start();
        Assert.Contains(
            $"give --url {service.Api.Url}",
            (await CliResult.Of($"status --url {service.Api.Url.Replace("http", "https")}")).Error
        );
        Assert.StartsWith(
            "has a certificate that does not name sphere.lab.",
            Cli.ServiceClient.CertificateProblem(System.Net.Security.SslPolicyErrors.RemoteCertificateNameMismatch, "sphere.lab", "")
        );
    }

    [Fact]
    public async Task Limits_get_a_refusal_and_safe_gets_through_them()
    {
        await using var service = await TestService.Start();
        var api = service.Api;
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await api.Send("PUT", "beam", new string(' ', 9 << 20))).Status);
        Assert.Contains("depth", (string)(await api.Send("PUT", "beam", new string('[', 100_000))).Body["detail"]!);
        Assert.Contains(
            "give 1 to 64 beams",
            (string)
                (
                    await api.Send(
                        "PUT",
                        "beam",
                        $$"""{ "frequencyHz": 2e9, "beams": [{{string.Join(',', Enumerable.Repeat("{}", 65))}}] }"""
                    )
                ).Body["detail"]!
        );

        await api.Steer(1, 1);

        // A request has its place once the service asks for its body.
        var stalled = new List<LineClient>();
        while (stalled.Count < RequestLimits.MaxRequests)
        {
            var client = RawHttp.Connect(service);
            client.Send("PUT /api/v1/beam HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 100\r\n\r\n");
            if (await client.ReadStatus() == 100)
            {
                stalled.Add(client);
            }
            else
            {
                // An earlier request had been answered, but had yet to give up its place.
                client.Dispose();
            }
        }

        Assert.Equal(HttpStatusCode.TooManyRequests, (await api.Send("GET", "status")).Status);
        await api.Get("/healthz");
        Assert.Contains("beamformer_state", await api.Http.GetStringAsync("/metrics", TestContext.Current.CancellationToken));
        Assert.Equal("safe", (string)(await api.Ok("POST", "safe"))["state"]!);
        stalled.ForEach(client => client.Dispose());
        await Eventually.True(async () => (await api.Send("GET", "status")).Status == HttpStatusCode.OK, "the places are free again");
    }

    private static async Task<HttpStatusCode> Listen(TestService service, Action<ClientWebSocketOptions> configure)
    {
        using var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        configure(socket.Options);
        await socket
            .ConnectAsync(new Uri($"{service.Api.Url.Replace("http", "ws")}/api/v1/events"), default)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return socket.HttpStatusCode;
    }
}
