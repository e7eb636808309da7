using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class SynthesisTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_null_is_placed_dragged_typed_exported_and_removed()
    {
        var console = await Open();
        await console.Press("Null");
        await console.MoveOver(console.Map, 0.6f, 0.6f);
        await console.Page.Mouse.DownAsync();
        await console.Page.Mouse.UpAsync();
        await Expect(console.Page.GetByText("the calibration’s error sets the depth")).ToBeVisibleAsync();
        Assert.True(await ChipsAreSafe());

        await console.Press("Steer");
        await Expect(console.State).ToHaveTextAsync("Active");
        await console.Press("Beam");
        await console.MoveOver(console.Map, 0.6f, 0.6f);
        await console.Page.Mouse.DownAsync();
        await console.MoveOver(console.Map, 0.7f, 0.7f, steps: 3);
        await console.Page.Mouse.UpAsync();
        var (theta, phi) = (await console.Field("Null θ").InputValueAsync(), await console.Field("Null φ").InputValueAsync());
        Assert.InRange(double.Parse(phi, CultureInfo.InvariantCulture), 250, 295);
        await UntilChipsHold(
            $$"""{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60, "phiDeg": 120 }], "nulls": [{ "thetaDeg": {{theta}}, "phiDeg": {{phi}} }] }"""
        );
        var latched = (await Api.Get("pattern"))["nulls"]![0]!;
        var depthDb = (double)latched["depthDb"]!;
        Assert.InRange((double)latched["modelDepthDb"]!, -400, -70);
        await Expect(console.Page.Locator("[data-null-depth='0']"))
            .ToHaveTextAsync($"−{Math.Round(-depthDb, MidpointRounding.AwayFromZero)} dB");

        await console.Press("Add a null");
        await console.Type("Null θ", "100");
        await console.Type("Null φ", "-10");
        await console.Type("Null width", "12");
        await console.Type("Null bandwidth", "20");
        await console.Type("Bandwidth", "50");
        await console.Press("Remove null 1");
        await console.Press("Command line");
        const string line = "beamformer steer --frequency 2000MHz --theta 60 --phi 120 --bandwidth 50MHz --null 100,-10,12,20MHz";
        await Expect(console.Field("The command line")).ToHaveValueAsync(line);
        var codes = await Chips();
        await Api.Ok("POST", "safe");
        await RunningProgram.RunOther(["env", $"BEAMFORMER_URL={Api.Url}", RunningProgram.Beamformer, .. line.Split(' ')[1..]]);
        Assert.Equal(codes, await Chips());
    }

    [Fact]
    public async Task A_table_of_gains_is_kept_until_a_flat_top_replaces_it()
    {
        const string gains =
            """ "gains": [{ "thetaDeg": 0, "gainDb": -6 }, { "thetaDeg": 20, "gainDb": 0 }, { "thetaDeg": 50, "gainDb": -3 }] """;
        static string Command(string beam) => $$"""{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 70, {{beam}} }] }""";
        var console = await Open();
        await Api.Ok("PUT", "beam", Command($""" "kind": "shaped", {gains} """));
        await Expect(console.Field("Flat-top width")).ToHaveAttributeAsync("placeholder", "a table of 3 gains");
        await Expect(console.Field("Polarisation")).ToBeHiddenAsync();
        await console.Field("Taper").SelectOptionAsync("hann");
        await UntilChipsHold(Command($""" "kind": "shaped", "taper": "hann", {gains} """));

        await console.Type("Flat-top width", "80");
        var flatTop = JsonNode.Parse("""[{ "thetaDeg": 0, "gainDb": 0 }, { "thetaDeg": 40, "gainDb": 0 }]""");
        await Eventually.True(async () => JsonNode.DeepEquals(flatTop, (await FirstBeam())["gains"]), "the flat top is latched");
        await console.Field("Kind").SelectOptionAsync("difference");
        await UntilChipsHold(Command(""" "kind": "difference", "taper": "hann" """));
    }

    [Fact]
    public async Task An_element_is_switched_off_on_the_sphere_and_on_again_in_the_table()
    {
        await Serve();
        await Api.Steer(68, 40);
        var before = await Chips();
        var console = await Open(webGl: true);
        await console.Field("Switch elements").CheckAsync();
        var canvas = console.Page.Locator("[data-drawn] > canvas");
        var size = (await canvas.BoundingBoxAsync())!;
        var aboveMiddle = new Position { X = size.Width / 2, Y = (size.Height / 2) - (0.03f * Math.Min(size.Width, size.Height)) };
        await canvas.ClickAsync(new() { Position = aboveMiddle });
        await Eventually.True(async () => (await Api.Get("array"))["disabled"]!.AsArray().Count == 1, "an element is off");

        // The view starts from θ = 68°, φ = 40°, which is midway between two elements. The click was about 8° above it.
        var array = await Api.Get("array");
        var element = (int)array["disabled"]![0]!;
        var (theta, phi) = (double.SinCosPi(60 / 180.0), double.SinCosPi(40 / 180.0));
        var nearest = array["positions"]!
            .AsArray()
            .MaxBy(at =>
                (theta.SinPi * ((phi.CosPi * (double)at!["x"]!) + (phi.SinPi * (double)at["y"]!))) + (theta.CosPi * (double)at["z"]!)
            );
        Assert.Equal((int)nearest!["element"]!, element);
        Assert.NotEqual(127, before[element].Attenuation);
        await Eventually.True(async () => (await Chips())[element].Attenuation == 127, "its attenuator is at its maximum");

        await console.Show("Elements");
        await console.Field("Find elements").FillAsync($"{element}");
        var box = console.Field($"Element {element} enabled");
        await Expect(box).Not.ToBeCheckedAsync();
        await box.ClickAsync();
        await Expect(box).ToBeCheckedAsync();
        await Eventually.True(async () => (await Chips()).SequenceEqual(before), "the beam is as it was");
    }
}
