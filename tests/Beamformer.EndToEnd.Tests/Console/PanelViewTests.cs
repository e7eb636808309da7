using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class PanelViewTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_panels_elements_are_clicked_at_their_true_places_and_listed_with_their_orientations()
    {
        var rows = Enumerable.Range(0, 9).Select(n => $"0,{70 * ((n % 3) - 1)},{70 * ((n / 3) - 1)},1,0,0,{10 * n}\n");
        Folder.Write("panel.csv", "x [mm],y [mm],z [mm],nx,ny,nz,rollDeg\n" + string.Concat(rows));
        const string Configuration = """
            { "version": 1, "band": { "minHz": 1.9e9, "maxHz": 2.1e9 },
              "array": { "radiusM": 0.1, "positionsFile": "panel.csv", "element": { "model": "patch", "polarization": "rhcp" } } }
            """;
        await Serve("--config", Folder.Write("panel.json", Configuration));
        var console = await Open(webGl: true);

        // The middle element is on the origin, and so in the middle of the view.
        await console.Field("Switch elements").CheckAsync();
        await console.Page.Locator("[data-drawn] > canvas").ClickAsync();
        await Eventually.True(async () => (await Api.Get("array"))["disabled"]!.ToJsonString() == "[4]", "the middle element is off");

        await console.Show("Elements");
        await Expect(console.Page.GetByRole(AriaRole.Columnheader).Nth(2)).ToHaveTextAsync("Roll °");
        var cells = console.Page.Locator(".row.off").GetByRole(AriaRole.Cell);
        await Expect(cells.Nth(1)).ToHaveTextAsync("90, 0");
        await Expect(cells.Nth(2)).ToHaveTextAsync("40.0");
    }
}
