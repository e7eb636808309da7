using System.Collections.Concurrent;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class SafetyTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task Escape_ends_a_drag_and_a_beam_that_arrives_late_is_undone()
    {
        var console = await Open();
        var (beams, safes) = (new ConcurrentQueue<IRoute>(), 0);
        await console.Page.RouteAsync("**/api/v1/beam*", beams.Enqueue);
        console.Page.Response += (_, response) =>
            Interlocked.Add(ref safes, response.Url.EndsWith("/safe", StringComparison.Ordinal) ? 1 : 0);
        var sequence = (long)(await Api.Get("status"))["sequence"]!;

        await console.MoveOver(console.Map, 0.3f, 0.3f);
        await console.Page.Mouse.DownAsync();
        await console.MoveOver(console.Map, 0.6f, 0.6f, steps: 5);
        await Eventually.True(() => !beams.IsEmpty, "the first beam is on its way");
        await console.Page.Keyboard.PressAsync("Escape");
        await Eventually.True(() => safes == 1, "safe overtakes the beam");

        await beams.Single().ContinueAsync();
        await Eventually.True(() => safes == 2, "safe is sent again");
        await console.MoveOver(console.Map, 0.4f, 0.7f, steps: 5);
        await console.Page.Mouse.UpAsync();

        await Expect(console.Page.Locator("dt:text-is('Frame') + dd")).ToHaveTextAsync($"{sequence + 3}");
        Assert.Single(beams);
        Assert.True(await ChipsAreSafe());
    }

    [Fact]
    public async Task A_drag_cannot_undo_a_safe_from_elsewhere()
    {
        var console = await Open();
        await console.MoveOver(console.Map, 0.3f, 0.3f);
        await console.Page.Mouse.DownAsync();
        await Expect(console.State).ToHaveTextAsync("Active");

        var beams = new ConcurrentQueue<IRoute>();
        await console.Page.RouteAsync("**/api/v1/beam*", beams.Enqueue);
        await console.MoveOver(console.Map, 0.6f, 0.6f, steps: 5);
        await Eventually.True(() => !beams.IsEmpty, "a beam is on its way");
        await Api.Ok("POST", "safe");
        await beams.Single().ContinueAsync();
        await Expect(console.Alert("The array has been made safe")).ToBeVisibleAsync();

        await console.MoveOver(console.Map, 0.4f, 0.7f, steps: 5);
        Assert.Single(beams);
        Assert.True(await ChipsAreSafe());
    }

    [Fact]
    public async Task The_newest_command_replaces_those_that_wait()
    {
        var console = await Open();
        var beams = new ConcurrentQueue<IRoute>();
        await console.Page.RouteAsync("**/api/v1/beam*", beams.Enqueue);
        for (var press = 0; press < 5; press++)
        {
            await console.Map.PressAsync("ArrowDown");
        }

        await Eventually.True(() => !beams.IsEmpty, "the first beam is on its way");
        await beams.Single().ContinueAsync();
        await Eventually.True(() => beams.Count == 2, "the second follows");
        await beams.Last().ContinueAsync();
        await UntilChipsHold(ApiClient.Pencil(65, 120));
        Assert.Equal(2, beams.Count);
    }

    [Fact]
    public async Task A_failed_safe_is_an_alarm_and_a_half_typed_field_does_not_key_the_array_again()
    {
        var console = await Open();
        await console.Press("Steer");
        await Expect(console.State).ToHaveTextAsync("Active");
        await console.Page.RouteAsync("**/api/v1/safe", route => route.AbortAsync());
        await console.Press("Go safe");
        await Expect(console.Alert("GO SAFE FAILED")).ToBeInViewportAsync();
        Assert.False(await ChipsAreSafe());

        await console.Page.UnrouteAllAsync();
        await console.Press("Steer");
        await console.Field("θ from +z").FillAsync("10");
        await console.Page.Keyboard.PressAsync("Escape");
        await console.Page.Keyboard.PressAsync("Tab");
        await Expect(console.Alert("GO SAFE FAILED")).ToHaveCountAsync(0);
        await Expect(console.State).ToHaveTextAsync("Safe");
        await Eventually.True(ChipsAreSafe, "the chips are safe");
        Assert.Equal(60, (double)(await FirstBeam())["thetaDeg"]!);
    }

    [Fact]
    public async Task A_restart_is_shown_and_survived_and_does_not_key_the_array()
    {
        var console = await Open();
        await console.Type("θ from +z", "75");
        await console.Type("Preset name", "Kept");
        await console.Press("Recall Kept");
        await Expect(console.State).ToHaveTextAsync("Active");

        Kill();
        await Expect(console.Alert("Connection lost")).ToBeInViewportAsync();
        await Expect(console.State).ToHaveTextAsync("Unknown");
        await Expect(console.Page.GetByText("STALE ·")).ToBeVisibleAsync();
        await console.Map.PressAsync("ArrowDown");

        await Serve();
        await Expect(console.State).ToHaveTextAsync("Safe");
        await Expect(console.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
        await Expect(console.Figure("directivityDbi")).ToHaveTextAsync("–");
        Assert.True(await ChipsAreSafe());
        await console.Press("Recall Kept");
        await UntilChipsHold(ApiClient.Pencil(75, 120));
    }

    [Fact]
    public async Task A_service_that_falls_silent_counts_as_lost()
    {
        var console = await Open();
        await Signal("STOP");
        await Expect(console.Alert("Connection lost")).ToBeVisibleAsync();
        await Signal("CONT");
        await Expect(console.State).ToHaveTextAsync("Safe");
    }
}
