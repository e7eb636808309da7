using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class ScanPanelTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_sweep_is_refused_then_started_watched_and_made_safe_and_leaves_the_editor_alone()
    {
        var console = await OpenScanPanel();
        await console.Type("θ from +z", "75");
        await console.Type("Dwell", "1");
        await console.Press("Start scan");
        await Expect(console.Alert("too short")).ToContainTextAsync(new Regex(@"The shortest possible is \d+ µs"));
        await Expect(console.Field("Dwell")).ToHaveAttributeAsync("aria-invalid", "true");
        Assert.True(await ChipsAreSafe());

        await console.Type("Dwell", "50000");
        await console.Type("Repeat", "0");
        await console.Type("To, °", "90");
        await console.Press("Start scan");
        await Expect(console.State).ToHaveTextAsync("Scanning");
        await Expect(console.Page.Locator("dt:text-is('Steps done') + dd")).ToHaveTextAsync(new Regex(@"^\d\d+$"));
        Assert.Equal(75, (double)(await FirstBeam())["thetaDeg"]!);
        await Expect(console.Field("φ from +x")).ToHaveValueAsync("120");

        await console.Type("θ from +z", "20");
        await console.Show("Elements");
        await console.Field("Element 3 enabled").ClickAsync();
        await Expect(console.Alert("Element 3")).ToContainTextAsync("scan");
        await Expect(console.Field("Element 3 enabled")).ToBeCheckedAsync();
        Assert.Equal("scanning", await Api.State());

        await console.Press("Go safe");
        await Expect(console.State).ToHaveTextAsync("Safe");
        await Expect(console.Field("Scan outcome")).ToHaveTextAsync("Stopped");
        Assert.True(await ChipsAreSafe());
        await Expect(console.Field("θ from +z")).ToHaveValueAsync("20");
        await Expect(console.Field("φ from +x")).ToHaveValueAsync("120");

        await Api.Steer(150, 10);
        await Expect(console.Field("θ from +z")).ToHaveValueAsync("150");
    }

    [Fact]
    public async Task Hops_are_logged_a_file_is_run_and_stopped_and_safe_overtakes_a_search()
    {
        var console = await OpenScanPanel();
        await console.Field("Steps").SelectOptionAsync("hops");
        await console.Field("Hops in MHz, with spaces between").FillAsync("1800, 2100 1900");
        await console.Press("Start scan");
        await Expect(console.Field("Scan outcome")).ToHaveTextAsync("Finished");
        await Expect(console.Field("Frequency")).ToHaveValueAsync("2000");
        var log = await console.Page.RunAndWaitForDownloadAsync(() => console.Press("Log CSV"));
        var rows = await File.ReadAllLinesAsync(await log.PathAsync(), TestContext.Current.CancellationToken);
        Assert.Equal(["1800000000", "2100000000", "1900000000"], rows.Skip(1).Select(row => row.Split(',')[^1]));

        await console.Field("Steps").SelectOptionAsync("file");
        var file = $$"""{ /* until stopped */ "steps": [{{ApiClient.Pencil(33, 44)}}], "dwellUs": 1e6, "repeat": 0 }""";
        await console
            .Field("Scan file")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "scan.json",
                    MimeType = "application/json",
                    Buffer = Encoding.UTF8.GetBytes(file),
                }
            );
        await console.Press("Start scan");
        await console.Press("Stop scan");
        await Expect(console.Field("Scan outcome")).ToHaveTextAsync("Stopped");
        await UntilChipsHold(ApiClient.Pencil(33, 44));

        // The request is held back, so that the scan reaches the service after "safe" has.
        var held = new TaskCompletionSource<IRoute>();
        await console.Page.RouteAsync("**/api/v1/scan", route => held.SetResult(route));
        await console.Field("Steps").SelectOptionAsync("search");
        await console.Type("Repeat", "0");
        await console.Press("Start scan");
        await console.Press("Go safe");
        await Api.UntilState("safe");
        await (await held.Task).ContinueAsync();
        await Eventually.True(
            async () => await Api.Get("scan") is var scan && (string?)scan["kind"] == "search" && !(bool)scan["running"]!,
            "the search has ended"
        );
        await Eventually.True(ChipsAreSafe, "the chips are safe");
    }

    private async Task<ConsolePage> OpenScanPanel()
    {
        var console = await Open();
        await console.Page.GetByRole(AriaRole.Heading, new() { Name = "Scan", Exact = true }).ClickAsync();
        return console;
    }
}
