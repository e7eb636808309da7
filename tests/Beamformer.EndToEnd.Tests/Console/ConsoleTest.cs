using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace Beamformer.EndToEnd.Tests.Console;

[CollectionDefinition(nameof(SharedChromium))]
public sealed class SharedChromium : ICollectionFixture<Chromium>;

/// <summary>Gives each test its own service and pages, and fails it if a page misbehaved.</summary>
[Collection(nameof(SharedChromium))]
public abstract class ConsoleTest(Chromium chromium) : IAsyncDisposable
{
    private readonly List<ConsolePage> _pages = [];
    private RunningProgram? _service;
    private ApiClient? _api;

    // Only a guard against hanging, as in Eventually.
    static ConsoleTest() => Assertions.SetDefaultExpectTimeout((float)Eventually.Patience.TotalMilliseconds);

    private protected ScratchFolder Folder { get; } = new();

    private protected ApiClient Api => _api!;

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        try
        {
            await Task.WhenAll(_pages.Select(console => console.Page.Context.CloseAsync()));
        }
        finally
        {
            Kill();
            _api?.Dispose();
            Folder.Dispose();
        }

        Assert.Empty(_pages.SelectMany(console => console.Offences));
    }

    /// <summary>Starts the service, on the same port and state directory as before if it has run already.</summary>
    private protected async Task Serve(params string[] arguments)
    {
        _service = RunningProgram.Start([
            "serve",
            "--no-warm-up",
            "--urls",
            _api?.Url ?? "http://127.0.0.1:0",
            "--state-dir",
            Folder.PathOf("state"),
            .. arguments,
        ]);
        _api?.Dispose();
        _api = await _service.Api();
    }

    private protected void Kill()
    {
        _service?.Dispose();
        _service = null;
    }

    private protected Task Signal(string name) => _service!.Signal(name);

    /// <summary>Software WebGL is slow, so only tests of the 3-D view ask for it.</summary>
    private protected async Task<ConsolePage> Open(bool webGl = false, string readyField = "Frequency")
    {
        var browser = await chromium.Browser(webGl);
        if (_service is null)
        {
            await Serve();
        }

        _pages.Add(await ConsolePage.Open(browser, Api.Url, readyField));
        return _pages[^1];
    }

    private protected Task<(int Phase, int Attenuation)[]> Chips() => Api.Codes("simulator/elements");

    private protected async Task<bool> ChipsAreSafe() => (await Chips()).All(chip => chip.Attenuation == 127);

    private protected async Task<JsonNode> FirstBeam() => (await Api.Get("beam"))["beams"]![0]!;

    /// <summary>Waits until the emulated chips hold the codes that the command line works out for this command.</summary>
    private protected async Task UntilChipsHold(string command, params string[] arguments)
    {
        var rows = await RunningProgram.Run(["weights", "--command", Folder.Write("expected.json", command), .. arguments]);
        (int, int)[] expected =
        [
            .. rows.Skip(1).Select(row => row.Split(',')).Select(cells => ((int)JsonNode.Parse(cells[3])!, (int)JsonNode.Parse(cells[4])!)),
        ];
        await Eventually.True(async () => (await Chips()).SequenceEqual(expected), $"the chips hold {command}");
    }
}
