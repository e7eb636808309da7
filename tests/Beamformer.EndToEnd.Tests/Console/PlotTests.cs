using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static System.FormattableString;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class PlotTests(Chromium chromium) : ConsoleTest(chromium)
{
    // The map's margins, in pixels.
    private const float Left = 42;
    private const float Top = 18;
    private const float Right = 54;
    private const float Bottom = 24;

    [Fact]
    public async Task A_tilted_array_is_steered_and_nulled_on_the_sky_and_the_cursor_reads_the_whole_null()
    {
        var config = File.ReadAllText(Repository.PathOf("hw-config/lab-sphere-92.json"))
            .Replace("\"subdivisions\": 3,", "\"subdivisions\": 3, \"mounting\": { \"headingDeg\": 40, \"pitchDeg\": 20 },");
        await Serve("--config", Folder.Write("tilted.json", config));
        var console = await Open();
        await Expect(console.Field("View options")).ToBeHiddenAsync();
        await console.Press("View");
        await console.Press("Sky");

        // The array's +y points there.
        await Click(console, await OnSky(console, azimuthDeg: 40, elevationDeg: 20));
        await Expect(console.State).ToHaveTextAsync("Active");
        var beam = await FirstBeam();
        Assert.Equal(90, (double)beam["thetaDeg"]!, 1.5);
        Assert.Equal(90, (double)beam["phiDeg"]!, 1.5);
        await UntilColour(console, await OnSky(console, 40, 32), "the beam is drawn there", (_, green, blue) => green > 190 && blue < 120);
        await console.Map.PressAsync("Shift+ArrowUp");
        await Eventually.True(async () => Math.Abs((double)(await FirstBeam())["thetaDeg"]! - 80) < 1.5, "the beam is 10° higher");

        await console.Press("Null");
        await Click(console, await OnSky(console, 220, 45));
        var listed = console.Page.Locator("[data-null-aim='0']");
        await Expect(listed).ToContainTextAsync("az 2");
        await console.Type("Null azimuth", "200.5");
        await console.Type("Null elevation", "-25");
        await Expect(listed).ToHaveTextAsync("az 200.5° el −25°");
        await Eventually.True(
            async () => (await Api.Get("beam"))["nulls"]?[0]?.ToJsonString() == """{"azimuthDeg":200.5,"elevationDeg":-25}""",
            "the null is latched as it was typed"
        );

        await console.Press("Az, el");
        var (x, y) = await OnMap(console, 200.5 / 360, 115.0 / 180);
        await console.Map.HoverAsync(
            new()
            {
                Position = new() { X = x + 3, Y = y },
            }
        );
        var depthDb = (double)(await Api.Get("pattern"))["nulls"]![0]!["modelDepthDb"]!;
        Assert.InRange(depthDb, -150, -65);
        await Expect(Readout(console)).ToContainTextAsync("az 200.5° el −25.0°");
        await Expect(Readout(console)).ToContainTextAsync(Invariant($"dBi (−{(int)Math.Round(-depthDb, 1)}."));

        var sky = await SavedCsv.Of(console, "Map");
        var peak = sky.Rows.MaxBy(row => row[4])!;
        Assert.Equal(40, peak[2], 2.0);
        Assert.Equal(30, peak[3], 2.0);

        await console.Type("Null θ", "130");
        await Expect(listed).ToContainTextAsync("θ 130° φ ");
    }

    [Fact]
    public async Task A_phase_mode_shows_its_turns_and_no_phase_where_it_has_no_field()
    {
        var console = await Open();
        var phaseRequests = 0;
        console.Page.Request += (_, request) => phaseRequests += request.Url.Contains("pattern/phase", StringComparison.Ordinal) ? 1 : 0;
        await Api.Ok("PUT", "beam", """{ "frequencyHz": 2e9, "beams": [{ "kind": "phaseMode", "l": 3, "m": 2 }] }""");
        await Expect(console.Page.Locator(".figures")).ToContainTextAsync("emulated −");
        Assert.Equal(0, phaseRequests);
        await console.Press("View");
        await console.Field("Quantity shown").GetByText("Phase").ClickAsync();

        var ring = await SavedCsv.Of(console, "Phase round the axis, °");
        Assert.StartsWith("phiDeg,latchedDeg,idealDeg", ring.Header);
        var phasesDeg = ring["latchedDeg"];
        Assert.Equal(720, phasesDeg.Zip(phasesDeg.Skip(1), (before, after) => Math.IEEERemainder(after - before, 360)).Sum(), 0.1);
        Assert.Contains(double.NaN, (await SavedCsv.Of(console, "Phase along θ, °"))["latchedDeg"]);

        // North of the equator the mode's phase is 2φ. The scale has +90° in blue, and −90° in orange.
        await UntilColour(console, await OnMap(console, 47.0 / 360, 0.28), "+90° is blue", (red, _, blue) => blue > red + 100);
        await UntilColour(console, await OnMap(console, 137.0 / 360, 0.28), "−90° is orange", (red, _, blue) => red > blue + 100);
        await console.Press("25 dB");
        await UntilColour(console, await OnMap(console, 0.4, 0.98), "the pole is grey", (red, _, blue) => red == 128 && blue == 128);
        var (x, y) = await OnMap(console, 22.5 / 360, 0.3);
        await console.Map.HoverAsync(
            new()
            {
                Position = new() { X = x, Y = y },
            }
        );
        await Expect(Readout(console)).ToContainTextAsync("dBi, phase 4");

        await Api.Steer(60, 120);
        await Expect(console.Field("Phase across θ, °")).ToBeVisibleAsync();
        await console.Press("Go safe");
        await Expect(console.Field("Phase across θ, ° as CSV")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_held_cut_stays_beside_later_beams_flat_and_polar_and_on_a_phone()
    {
        var console = await Open();
        await Api.Steer(60, 120);
        var first = (await Api.Get("pattern"))["cuts"]!;
        await console.Press("View");
        await console.Press("Hold");
        await Api.Ok("PUT", "beam", """{ "frequencyHz": 1.8e9, "beams": [{ "thetaDeg": 100, "order": 2 }] }""");
        await Expect(console.Page.Locator(".provenance")).ToContainTextAsync("1.8 GHz");
        await Expect(console.Page.Locator("[data-held]")).ToHaveTextAsync("Held: latched, 2 GHz, θ 60°, φ 120°");
        var second = (await Api.Get("pattern"))["cuts"]!;
        var flat = await SavedCsv.Of(console, "Cut across θ, dBi");
        Assert.Equal(Numbers(second["offsetsDeg"]), flat["offsetDeg"]);
        Assert.Equal(Numbers(second["crossDbi"]), flat["latchedDbi"]);
        Assert.Equal(Numbers(first["crossDbi"]), flat["heldDbi"]);

        await console.Press("Polar");
        var polar = console.Field("Polar along θ, dBi");
        await console.MoveOver(polar.Locator(".plot canvas"), 0.9f, 0.5f);
        await Expect(polar.Locator(".readout")).ToContainTextAsync("90.0°: ");
        await Expect(polar.Locator(".readout")).ToContainTextAsync(", held ");
        Assert.Equal(Numbers(first["thetaDbi"]), (await SavedCsv.Of(console, "Polar along θ, dBi"))["heldDbi"]);

        await console.Page.SetViewportSizeAsync(390, 844);
        Assert.Empty(
            await console
                .Page.Locator(".pattern header, .pattern h2, .view-options, .workspace")
                .EvaluateAllAsync<string[]>("boxes => boxes.filter(box => box.scrollWidth > box.clientWidth).map(box => box.textContent)")
        );
        await console.Press("Release");
        Assert.DoesNotContain("held", (await SavedCsv.Of(console, "Polar along θ, dBi")).Header);
    }

    [Fact]
    public async Task The_map_the_band_a_measured_cut_and_a_search_are_saved_as_the_service_has_them()
    {
        var console = await Open();
        await Api.Steer(60, 120);
        await console.Press("Ideal");
        var map = await Api.Http.GetByteArrayAsync("pattern/csv?source=ideal", TestContext.Current.CancellationToken);
        Assert.Equal(map, await console.Download("Map as CSV"));

        await console.Show("Band");
        var file = await console.Page.RunAndWaitForDownloadAsync(() => console.Page.Locator(".band button.csv").First.ClickAsync());
        var band = SavedCsv.Parse(File.ReadAllBytes(await file.PathAsync()));
        Assert.StartsWith("frequencyGHz,thisBeamDb,exactDb,asymptoticDb,", band.Header);
        Assert.Equal(1.7, band.Rows[0][0]);

        await console.Show("Measure");
        await console.Type("Step of the cut", "30");
        await console.Press("Measure the cut");
        await console.Press("Hold");
        var cut = await SavedCsv.Of(console, "Measured cut, dB");
        Assert.Equal("offsetDeg,predictedDb,measuredDb,heldDb", cut.Header);
        Assert.Equal(Numbers((await Api.Get("measurement"))["pattern"]!["measuredDb"]), cut["measuredDb"], AreClose);

        await console.Show("Locate");
        await console.Press("The instrument");
        await console.Press("Search");
        var heard = await SavedCsv.Of(console, "What was heard");
        var samples = (await Api.Get("measurement"))["samples"]!.AsArray();
        Assert.Equal(samples.Select(sample => (double)sample!["powerDb"]!), heard["powerDb"], AreClose);
    }

    private static bool AreClose(double first, double second) => Math.Abs(first - second) < 1e-8;

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(value => (double)value!)];

    private static ILocator Readout(ConsolePage console) => console.Page.Locator("[data-readout=map]");

    private static Task Click(ConsolePage console, (float X, float Y) at) =>
        console.Map.ClickAsync(
            new()
            {
                Position = new() { X = at.X, Y = at.Y },
            }
        );

    /// <summary>A place on the canvas, from shares of the map's width and height.</summary>
    private static async Task<(float X, float Y)> OnMap(ConsolePage console, double across, double down)
    {
        var box = (await console.Map.BoundingBoxAsync())!;
        return (Left + ((float)across * (box.Width - Left - Right)), Top + ((float)down * (box.Height - Top - Bottom)));
    }

    private static async Task<(float X, float Y)> OnSky(ConsolePage console, float azimuthDeg, float elevationDeg)
    {
        var (x, y) = await OnMap(console, 0.5, 0.5);
        var radiusPx = Math.Min(x - Left, y - Top) * (1 - (elevationDeg / 90));
        var (east, north) = float.SinCosPi(azimuthDeg / 180);
        return (x + (radiusPx * east), y - (radiusPx * north));
    }

    private static Task UntilColour(ConsolePage console, (float X, float Y) at, string what, Func<int, int, int, bool> isRight) =>
        Eventually.True(
            async () =>
            {
                var colour = await console.Map.EvaluateAsync<int[]>(
                    "(canvas, [x, y]) => [...canvas.getContext('2d').getImageData(x, y, 1, 1).data]",
                    new[] { (int)at.X, (int)at.Y }
                );
                return isRight(colour[0], colour[1], colour[2]);
            },
            what
        );
}
