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

    [Fact]
    public async Task The_probe_starts_at_the_first_null_and_the_result_and_its_cost_are_in_sight()
    {
        const string Beam = """
            { "frequencyHz": 2e9, "beams": [{ "kind": "maxGain", "thetaDeg": 60, "phiDeg": 30 }], "nulls": [{ "thetaDeg": 110, "phiDeg": 90 }] }
            """;
        await Serve();
        await RunningProgram.Run(
            $"calibrate survey --vna sim:// --frequency 2GHz --distance 2 --budget 1000 --apply --url {Api.Url}".Split(' ')
        );
        var console = await Open();
        await console.Page.SetViewportSizeAsync(1280, 720);
        await console.Show("Measure");
        await Api.Ok("PUT", "beam", Beam);
        await Expect(console.Field("Null probe θ")).ToHaveValueAsync("110");
        await Expect(console.Field("Null probe φ")).ToHaveValueAsync("90");

        await console.Type("Null probe range", "0.3");
        await console.Press("Deepen the null");
        await Expect(console.Page.Locator("[data-readout=null]")).ToBeInViewportAsync(new() { Ratio = 1 });
        await Expect(console.Page.GetByText("shallower in the far field").Filter(new() { Visible = true }))
            .ToBeInViewportAsync(new() { Ratio = 1 });

        await console.Type("Null probe θ", "120");
        await Api.Ok("PUT", "beam", Beam.Replace("110", "130"));
        await Expect(console.Field("Null θ")).ToHaveValueAsync("130");
        await Expect(console.Field("Null probe θ")).ToHaveValueAsync("120");
    }
}
