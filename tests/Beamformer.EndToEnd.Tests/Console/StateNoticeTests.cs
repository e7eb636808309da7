using Beamformer.EndToEnd.Tests.Storage;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class StateNoticeTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Theory]
    [InlineData("Adopt", "Calibrated", "[3,7]")]
    [InlineData("Dismiss", "Not calibrated", "[3]")]
    public async Task State_that_an_edit_left_behind_stays_in_sight_until_it_is_settled(string choice, string badge, string disabled)
    {
        StoredSamples.CopyTo(Folder, "0.1.0");
        var config = Folder.Write("array.json", File.ReadAllText(Folder.PathOf("array.json")).Replace("0.05", "0.0502"));
        await Serve("--config", config, "--simulate");
        var console = await Open();
        var notice = console.Page.GetByRole(AriaRole.Alert).Filter(new() { HasText = "left behind" });
        await Expect(notice).ToContainTextAsync("disabled element 7, which is now DRIVEN");

        await notice.GetByRole(AriaRole.Button, new() { Name = choice }).ClickAsync();
        await Expect(notice).ToHaveCountAsync(0);
        await Expect(console.Page.Locator(".badge.calibration")).ToHaveTextAsync(badge);
        Assert.Equal(disabled, (await Api.Get("array"))["disabled"]!.ToJsonString());
    }
}
