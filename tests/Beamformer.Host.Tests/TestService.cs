using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Serving;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Beamformer.Host.Tests;

/// <summary>The real service, in this process, on a free loopback port.</summary>
internal sealed class TestService : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly ScratchFolder _state;

    private TestService(WebApplication app, ScratchFolder state) => (_app, _state, Api) = (app, state, new ApiClient(app.Urls.Single()));

    public ApiClient Api { get; }

    public ArrayController Controller => _app.Services.GetRequiredService<ArrayController>();

    public IServiceProvider Services => _app.Services;

    public T Get<T>()
        where T : notnull => _app.Services.GetRequiredService<T>();

    public int PortOf(string protocol) => Get<SocketServers>().Listening.Single(server => server.Protocol == protocol).Address.Port;

    public static async Task<TestService> Start(ArraySetup? setup = null, ServiceOptions? options = null)
    {
        var state = new ScratchFolder();
        options = (options ?? new ServiceOptions()) with
        {
            Urls = [new("http://127.0.0.1:0")],
            StateDirectory = options?.StateDirectory ?? state.Root,
        };
        var app = Service.Build(setup ?? ArraySetup.Load(null), options);
        await app.StartAsync();
        return new TestService(app, state);
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
        _state.Dispose();
    }
}
