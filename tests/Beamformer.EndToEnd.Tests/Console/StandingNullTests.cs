using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class StandingNullTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_typed_null_is_kept_through_another_client_s_beam_and_removed()
    {
        var console = await Open();
        await Api.Steer(60, 30);
        await Expect(console.State).ToHaveTextAsync("Active");
        await console.Press("Add a null");
        await console.Type("Null θ", "100");
        await console.Field("Name to keep the null under").FillAsync("mast");
        await console.Press("Keep N1");
        await Expect(console.Field("Standing nulls")).ToContainTextAsync("mastθ 100° φ 210°");
        await Eventually.True(async () => (await Api.Get("beam"))["nulls"] is null, "the null has left the command");

        await Api.Steer(40, 90);
        await Expect(console.Page.Locator("[data-standing-depth=mast]")).ToContainTextAsync("dB");
        await Expect(console.Field("Nulls").GetByRole(AriaRole.Listitem)).ToHaveCountAsync(0);

        await console.Press("Remove standing null mast");
        await console.Press("Remove standing null mast");
        await Eventually.True(async () => (await Api.Get("pattern"))["nulls"]!.AsArray().Count == 0, "the beam has no null");
        await Expect(console.Field("Standing nulls")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_located_source_is_kept_unless_the_beam_is_on_it()
    {
        var console = await Open();
        await console.Show("Locate");
        await console.Press("The instrument");
        await console.Press("Search");
        await console.Press("Beam at source A");
        await Expect(console.State).ToHaveTextAsync("Active");
        await console.Press("Keep a null at source A");
        await Expect(console.Alert("was not kept")).ToBeVisibleAsync();

        await Api.Ok("POST", "safe");
        await console.Press("Keep a null at source A");
        await Expect(console.Field("Standing nulls")).ToContainTextAsync("interferer 1");
        var kept = Assert.Single((await Api.Get("nulls"))["nulls"]!.AsArray())!;
        Assert.Equal(70, (double)kept["thetaDeg"]!, 2.0);
        Assert.Equal(200, (double)kept["phiDeg"]!, 2.0);
        Assert.True(await ChipsAreSafe());
    }
}
