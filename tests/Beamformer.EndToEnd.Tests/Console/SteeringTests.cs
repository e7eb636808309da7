using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class SteeringTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task Without_WebGL_the_map_steers_by_drag_and_by_key_and_the_cuts_are_drawn()
    {
        var console = await Open();
        await Expect(console.Page.GetByText("The 3-D view needs WebGL")).ToBeVisibleAsync();
        await Expect(console.Page.GetByText("The array is safe")).ToBeVisibleAsync();

        await console.MoveOver(console.Map, 0.2f, 0.2f);
        await console.Page.Mouse.DownAsync();
        await console.MoveOver(console.Map, 0.7f, 0.7f, steps: 15);
        await console.Page.Mouse.UpAsync();

        var (thetaDeg, phiDeg) = await Aim(console);
        Assert.InRange(thetaDeg, 120, 145);
        Assert.InRange(phiDeg, 250, 295);
        await UntilChipsHold(ApiClient.Pencil(thetaDeg, phiDeg));
        await Expect(console.Page.Locator("[data-readout=map]")).ToHaveTextAsync(new Regex(@" 16\.\d dBi \(0\.0 dB\)$"));
        await Expect(console.Figure("directivityDbi")).ToHaveTextAsync(new Regex(@"^16\.\d dBi$"));
        await Expect(console.Field("Cut along θ, dBi").Locator(".uplot canvas")).ToBeVisibleAsync();

        await console.Page.Keyboard.PressAsync("ArrowUp");
        await console.Page.Keyboard.PressAsync("Shift+ArrowRight");
        await UntilChipsHold(ApiClient.Pencil(thetaDeg - 1, phiDeg + 10));
    }

    [Fact]
    public async Task Dragging_the_sphere_steers_and_dragging_beside_it_only_turns_the_view()
    {
        var console = await Open(webGl: true);
        var view = console.Page.Locator("[data-drawn] > canvas");
        await console.MoveOver(view, 0.9f, 0.1f);
        await console.Page.Mouse.DownAsync();
        await console.MoveOver(view, 0.5f, 0.1f, steps: 2);
        await console.Page.Mouse.UpAsync();
        Assert.True(await ChipsAreSafe());

        await console.MoveOver(view, 0.55f, 0.55f);
        await console.Page.Mouse.DownAsync();
        await console.MoveOver(view, 0.5f, 0.5f, steps: 2);
        await console.Page.Mouse.UpAsync();

        // The view starts from θ = 68°, φ = 40°, and has been turned about z.
        var (thetaDeg, phiDeg) = await Aim(console);
        Assert.InRange(thetaDeg, 66, 70);
        Assert.InRange(phiDeg, 80, 120);
        await UntilChipsHold(ApiClient.Pencil(thetaDeg, phiDeg));
    }

    [Fact]
    public async Task Typed_settings_wait_for_Steer_and_then_apply_at_once()
    {
        var console = await Open();
        var sequence = (long)(await Api.Get("status"))["sequence"]!;
        await console.Type("Frequency", "1900");
        await console.Type("θ from +z", "100");
        await console.Type("φ from +x", "-45");
        await console.Type("Order", "4");
        await console.Field("Taper").SelectOptionAsync("chebyshev");
        await console.Type("Sidelobes at", "-25");
        await console.Field("Hold the level across a range").CheckAsync();
        Assert.Equal(sequence, (long)(await Api.Get("status"))["sequence"]!);

        const string shared = """ "frequencyHz": 1.9e9, "holdLevel": { "minHz": 1.7e9, "maxHz": 2.2e9 } """;
        const string pencil = """{ "thetaDeg": 100, "phiDeg": -45, "order": 4, "taper": "chebyshev", "sidelobeDb": -25 }""";
        await console.Press("Steer");
        await UntilChipsHold($$"""{ {{shared}}, "beams": [{{pencil}}] }""");

        await console.Press("Add a beam");
        await console.Field("Kind").SelectOptionAsync("phaseMode");
        await console.Type("Degree l", "3");
        await console.Type("Mode m", "2");
        await console.Type("Roll", "20");
        await console.Type("Gain", "-6");
        await console.Type("Phase", "90");
        await console.Field("Compensation").SelectOptionAsync("none");
        const string mode =
            """{ "kind": "phaseMode", "thetaDeg": 90, "phiDeg": 55, "l": 3, "m": 2, "rollDeg": 20, "gainDb": -6, "phaseDeg": 90 }""";
        await UntilChipsHold($$"""{ {{shared}}, "compensation": "none", "beams": [{{pencil}}, {{mode}}] }""");

        await console.Press("Beam 1");
        await console.Press("Remove this beam");
        await UntilChipsHold($$"""{ {{shared}}, "compensation": "none", "beams": [{{mode}}] }""");
    }

    [Fact]
    public async Task Azimuth_and_elevation_go_through_the_mounting()
    {
        var config = Folder.Write(
            "tilted.json",
            """
            {
              "version": 1, "band": { "minHz": 2e9, "maxHz": 2e9 },
              "array": { "radiusM": 0.15, "subdivisions": 3, "mounting": { "headingDeg": 40, "pitchDeg": 25, "rollDeg": -15 } }
            }
            """
        );
        await Serve("--config", config);
        var console = await Open();
        await console.Type("Azimuth", "200");
        await console.Type("Elevation", "10");
        await console.Press("Steer");
        await UntilChipsHold("""{ "frequencyHz": 2e9, "beams": [{ "azimuthDeg": 200, "elevationDeg": 10 }] }""", "--config", config);

        var axis = (await Api.Get("pattern"))["axes"]![0]!;
        var (thetaDeg, phiDeg) = await Aim(console);
        Assert.Equal((double)axis["thetaDeg"]!, thetaDeg, 0.01);
        Assert.Equal((double)axis["phiDeg"]!, phiDeg, 0.01);

        await Api.Steer(90, 0);
        await Expect(console.Field("θ from +z")).ToHaveValueAsync("90");
        await Api.Steer((double)axis["thetaDeg"]!, (double)axis["phiDeg"]!);
        await Expect(console.Field("Azimuth")).ToHaveValueAsync("200");
        await Expect(console.Field("Elevation")).ToHaveValueAsync("10");
    }

    [Fact]
    public async Task A_refused_value_is_explained_and_changes_nothing()
    {
        var console = await Open();
        await console.Press("Steer");
        await Expect(console.State).ToHaveTextAsync("Active");
        var before = await Chips();

        await console.Type("Frequency", "5000");
        await Expect(console.Alert("outside the array's band")).ToBeVisibleAsync();
        await Expect(console.Field("Frequency")).ToHaveAttributeAsync("aria-invalid", "true");
        Assert.Equal(before, await Chips());

        await console.Press("Undo my edits");
        await Expect(console.Field("Frequency")).ToHaveValueAsync("2000");
        await Expect(console.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Two_pages_stay_in_step_but_leave_a_half_typed_field_alone()
    {
        var (first, second) = (await Open(), await Open());
        await second.Field("φ from +x").FillAsync("33");
        await first.Type("θ from +z", "140");
        await first.Type("φ from +x", "250");
        await first.Press("Steer");

        await Expect(second.Field("θ from +z")).ToHaveValueAsync("140");
        await Expect(second.Field("φ from +x")).ToHaveValueAsync("33");
        await second.Field("φ from +x").PressAsync("Enter");
        await UntilChipsHold(ApiClient.Pencil(140, 33));
        await Expect(first.Field("φ from +x")).ToHaveValueAsync("33");

        await second.Press("Go safe");
        await Expect(first.State).ToHaveTextAsync("Safe");
        Assert.True(await ChipsAreSafe());
    }

    private static async Task<(double ThetaDeg, double PhiDeg)> Aim(ConsolePage console) =>
        (
            double.Parse(await console.Field("θ from +z").InputValueAsync(), CultureInfo.InvariantCulture),
            double.Parse(await console.Field("φ from +x").InputValueAsync(), CultureInfo.InvariantCulture)
        );
}
