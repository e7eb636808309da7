using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class BlockedScanTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_track_of_two_beams_into_a_null_is_refused_and_then_blanked()
    {
        var console = await Open();
        await Api.Ok("PUT", "nulls/radar", """{ "azimuthDeg": 200, "elevationDeg": 40 }""");
        await console.Page.GetByRole(AriaRole.Heading, new() { Name = "Scan", Exact = true }).ClickAsync();
        await console.Field("Steps").SelectOptionAsync("file");
        var table = "timeMs,beam,az,el\n0,1,0,40\n0,2,100,40\n100,1,5,40\n100,2,200,40\n";
        await console
            .Field("Scan file")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "passes.csv",
                    MimeType = "text/csv",
                    Buffer = Encoding.UTF8.GetBytes(table),
                }
            );
        await console.Press("Start scan");
        await Expect(console.Alert("Refused")).ToContainTextAsync("standing null \"radar\"");

        await console.Field("When blocked").SelectOptionAsync("blank");
        await console.Press("Start scan");
        await Expect(console.Field("Scan outcome")).ToHaveTextAsync("Finished");
        await Expect(console.Page.Locator(".scan-report")).ToContainTextAsync("5: blanked by standing null \"radar\"");
        await Expect(console.Page.Locator("dt:text-is('Largest phase jump') + dd")).ToContainTextAsync("°");
        await Expect(console.Field("Blanked beams")).ToHaveTextAsync("Beams 1, 2 blanked");
        await Expect(console.State).ToHaveTextAsync("Active");
        Assert.True(await ChipsAreSafe());
    }
}
