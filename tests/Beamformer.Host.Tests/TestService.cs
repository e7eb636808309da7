using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Beamformer.Host.Tests;

/// <summary>The real service, in this process, on a free loopback port.</summary>
internal sealed class TestService : IAsyncDisposable
{
    private readonly WebApplication _app;

    private TestService(WebApplication app) => (_app, Api) = (app, new ApiClient(app.Urls.Single()));

    public ApiClient Api { get; }

    public ArrayController Controller => _app.Services.GetRequiredService<ArrayController>();

    public static async Task<TestService> Start(ArraySetup? setup = null, ServiceOptions? options = null)
    {
        var app = Service.Build(setup ?? ArraySetup.Load(null), (options ?? new ServiceOptions()) with { Urls = [new("http://127.0.0.1:0")] });
        await app.StartAsync();
        return new TestService(app);
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
    }
}
