using Microsoft.Playwright;

namespace Beamformer.EndToEnd.Tests.Console;

/// <summary>The system's Chromium, started when a test first needs it and shared by the rest.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly Dictionary<bool, IBrowser> _browsers = [];
    private IPlaywright? _playwright;

    public async Task<IBrowser> Browser(bool webGl)
    {
        var path = Repository.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        if (!_browsers.TryGetValue(webGl, out var browser))
        {
            _browsers[webGl] = browser = await _playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = path,
                    Args =
                    [
                        "--disable-quic",
                        .. webGl
                            ? ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
                            : new[] { "--disable-gpu", "--disable-3d-apis" },
                    ],
                }
            );
        }

        return browser;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var browser in _browsers.Values)
        {
            await browser.DisposeAsync();
        }

        _playwright?.Dispose();
    }
}
