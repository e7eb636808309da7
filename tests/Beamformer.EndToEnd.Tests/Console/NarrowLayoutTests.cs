using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class NarrowLayoutTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_tablet_shows_every_figure_and_legend_whole()
    {
        var console = await Open();
        await console.Page.SetViewportSizeAsync(768, 1024);
        await console.Press("Steer");
        await Expect(console.Page.Locator(".figures")).ToContainTextAsync("emulated \u2212");
        Assert.Empty(
            await console
                .Page.Locator(".figures > div, .pattern .card > header:has(.legend)")
                .EvaluateAllAsync<string[]>("boxes => boxes.filter(box => box.scrollWidth > box.clientWidth).map(box => box.textContent)")
        );
    }
}
