using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class NullCardTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task It_asks_for_a_beam_and_then_deepens_its_null_and_leaves_it_on()
    {
        await Serve();
        var console = await Open();
        await console.Show("Measure");
        await console.Type("Null probe θ", "110");
        await console.Type("Null probe φ", "90");
        await console.Type("Null probe range", "1");
        await console.Press("Deepen the null");
        await Expect(console.Alert("No beam is on")).ToBeVisibleAsync();

        await Api.Ok("PUT", "beam", """{ "frequencyHz": 2e9, "beams": [{ "kind": "maxGain", "thetaDeg": 60, "phiDeg": 30 }] }""");
        var before = await Chips();
        await console.Press("Deepen the null");
        await Expect(console.Page.Locator("[data-readout=null]"))
            .ToContainTextAsync(new Regex(@"^From .* dB at the probe in \d+ readings.*not a far-field null"));
        Assert.Equal("active", await Api.State());
        Assert.NotEqual(before, await Chips());
    }
}
