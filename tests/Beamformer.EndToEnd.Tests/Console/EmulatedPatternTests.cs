using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static System.FormattableString;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class EmulatedPatternTests(Chromium chromium) : ConsoleTest(chromium)
{
    private const string Command = """
        { "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60, "phiDeg": 120 }], "nulls": [{ "thetaDeg": 120, "phiDeg": 300 }] }
        """;

    [Fact]
    public async Task An_imperfect_array_shows_its_truth_beside_the_prediction()
    {
        await Serve("--config", Repository.PathOf("hw-config/rehearsal-92.json"));
        var console = await Open();
        await Api.Ok("PUT", "beam", Command);
        var truth = await Api.Get("simulator/figures");
        await Expect(console.Page.Locator("[data-null-emulated='0']"))
            .ToHaveTextAsync($"emulated {Shown(truth["nulls"]![0]!["depthDb"], 0)} dB");
        await Expect(Gap(console)).ToContainTextAsync($"N1 {Shown(truth["nulls"]![0]!["depthDb"], 0)} dB, not −");

        // Far from the beam, where the two patterns differ most.
        await console.MoveOver(console.Map, 0.6f, 0.7f);
        var readout = console.Page.Locator("[data-readout=map]");
        await Expect(readout).ToContainTextAsync("dBi");
        var predicted = await readout.TextContentAsync();
        await console.Press("Emulated");
        await Expect(console.Page.GetByText("Map and 3-D: emulated")).ToBeVisibleAsync();
        await console.MoveOver(console.Map, 0.6f, 0.7f);
        await Expect(readout).ToContainTextAsync("dBi");
        Assert.NotEqual(predicted, await readout.TextContentAsync());

        await console.MoveOver(console.Field("Cut along θ, dBi"), 0.5f, 0.5f);
        await Expect(console.Field("Cut along θ, dBi").Locator(".readout")).ToContainTextAsync(", emulated ");

        await console.Press("Go safe");
        await Expect(Gap(console)).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_perfect_array_shows_what_to_expect_of_a_real_one_and_leads_to_the_rehearsal()
    {
        var console = await Open();
        await Api.Ok("PUT", "beam", Command);
        var pattern = await Api.Get("pattern");
        var wanted = pattern["nulls"]![0]!;
        await Expect(console.Page.Locator("[data-null-emulated='0']")).ToHaveTextAsync($"emulated {Shown(wanted["modelDepthDb"], 0)} dB");
        await Expect(console.Page.Locator(".null-note")).ToContainTextAsync($"codes allow {Shown(wanted["modelDepthDb"], 0)} dB");
        await Expect(console.Page.Locator("[data-null-p90='0']")).ToHaveTextAsync($"9 in 10: {Shown(wanted["depthP90Db"], 0)} dB");
        await Expect(console.Figure("expectedSidelobeDb")).ToContainTextAsync($"of {Shown(pattern["expectedSidelobeDb"], 1)} dB");
        await Expect(console.Figure("expectedSidelobeDb")).ToContainTextAsync($"under {Shown(pattern["expectedSidelobeP90Db"], 1)} dB");
        await Expect(console.Figure("errorBasis")).ToHaveTextAsync((string)pattern["errorBasis"]!);
        await Expect(Gap(console)).ToBeHiddenAsync();

        await console.Show("Calibrate");
        await Expect(console.Page.GetByText("--template rehearsal-92")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Steering_goes_on_while_the_truth_is_awaited_and_asks_for_no_more()
    {
        var console = await Open();
        var requests = 0;
        var held = new TaskCompletionSource<IRoute>();
        await console.Page.RouteAsync("**/simulator/pattern", route =>
        {
            if (Interlocked.Increment(ref requests) > 1)
            {
                return route.ContinueAsync();
            }

            held.SetResult(route);
            return Task.CompletedTask;
        });
        await console.Press("Emulated");
        await Api.Steer(60, 120);
        var first = await held.Task.WaitAsync(Eventually.Patience, TestContext.Current.CancellationToken);
        await Api.Ok("PUT", "beam", Command);
        await Expect(console.Page.Locator("[data-null-depth='0']")).ToContainTextAsync("dB");
        await Expect(console.Page.GetByText("Map and 3-D: predicted")).ToBeVisibleAsync();
        Assert.Equal(1, requests);

        await first.ContinueAsync();
        await Expect(console.Page.GetByText("Map and 3-D: emulated")).ToBeVisibleAsync();
    }

    private static ILocator Gap(ConsolePage console) => console.Page.Locator("[data-gap]");

    private static string Shown(JsonNode? value, int decimals) =>
        Invariant($"{Math.Round((decimal)value!, decimals, MidpointRounding.AwayFromZero)}").Replace('-', '−');
}
