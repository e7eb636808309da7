using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Beamformer.EndToEnd.Tests.Console;

/// <summary>One open console, worked as an operator would. It notes every script error, policy violation and foreign request.</summary>
internal sealed class ConsolePage(IPage page)
{
    public IPage Page => page;

    public ConcurrentQueue<string> Offences { get; } = new();

    public ILocator State => Field("State");

    public ILocator Map => page.GetByRole(AriaRole.Application, new() { Name = "Whole-sphere map" });

    public static async Task<ConsolePage> Open(IBrowser browser, string url, string readyField)
    {
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 720 },
                Locale = "en-GB",
            }
        );
        page.SetDefaultTimeout((float)Eventually.Patience.TotalMilliseconds);
        var console = new ConsolePage(page);
        void Requested(string address) =>
            console.Note(
                !address.StartsWith("blob:", StringComparison.Ordinal) && new Uri(address).Authority != new Uri(url).Authority,
                address
            );
        page.Request += (_, request) => Requested(request.Url);
        page.WebSocket += (_, socket) => Requested(socket.Url);
        page.PageError += (_, error) => console.Note(true, error);
        page.Console += (_, message) =>
            console.Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);

        await page.GotoAsync(url);
        await Assertions.Expect(console.Field(readyField)).ToBeEnabledAsync();
        await Assertions.Expect(console.Field(readyField)).ToBeVisibleAsync();
        return console;
    }

    public ILocator Field(string label) => page.GetByLabel(label, new() { Exact = true });

    public ILocator Alert(string text) => page.GetByRole(AriaRole.Alert).Filter(new() { HasText = text });

    public ILocator Figure(string key) => page.Locator($"[data-figure={key}]");

    public Task Press(string button) => page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task Show(string view) => page.GetByRole(AriaRole.Tab, new() { Name = view }).ClickAsync();

    /// <summary>Several views share the instrument's fields, so it types in the one that is shown.</summary>
    public async Task Type(string label, string text)
    {
        var field = Field(label).Filter(new() { Visible = true });
        await field.FillAsync(text);
        await field.PressAsync("Enter");
    }

    /// <summary>Moves the mouse to a place given as shares of the element's width and height.</summary>
    public async Task MoveOver(ILocator element, float across, float down, int steps = 1)
    {
        var box = (await element.BoundingBoxAsync())!;
        await page.Mouse.MoveAsync(box.X + (across * box.Width), box.Y + (down * box.Height), new() { Steps = steps });
    }

    public async Task<byte[]> Download(string button) =>
        await File.ReadAllBytesAsync(await (await page.RunAndWaitForDownloadAsync(() => Press(button))).PathAsync());

    private void Note(bool offends, string what)
    {
        if (offends)
        {
            Offences.Enqueue(what);
        }
    }
}
