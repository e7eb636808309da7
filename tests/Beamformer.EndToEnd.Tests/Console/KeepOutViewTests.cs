using Microsoft.Playwright;
using static System.FormattableString;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class KeepOutViewTests(Chromium chromium) : ConsoleTest(chromium)
{
    // The pixels of the zones' amber in a square of the map, whose middle is given in CSS pixels.
    private const string CountAmber = """
        (canvas, [x, y]) => {
          const { data } = canvas.getContext('2d').getImageData(x - 6, y - 6, 12, 12);
          let count = 0;
          for (let at = 0; at < data.length; at += 4) if (data[at] > 230 && Math.abs(data[at + 1] - 194) < 20 && data[at + 2] < 100) count++;
          return count;
        }
        """;

    [Fact]
    public async Task Zones_are_drawn_with_their_margins_and_stop_a_drag()
    {
        await Serve("--config", Repository.PathOf("hw-config/ground-station-92.json"), "--allow-calibration-in-zones");
        var console = await Open();
        await Expect(console.Page.GetByText("May calibrate in zones")).ToBeVisibleAsync();

        // The top of the office is at azimuth 120° and elevation 25°, which is θ 65° and φ 330°.
        var box = (await console.Map.BoundingBoxAsync())!;
        await UntilOutlined(console, OnMap(box, thetaDeg: 65, phiDeg: 330));
        Assert.Equal(0, await AmberAt(console, OnMap(box, thetaDeg: 65, phiDeg: 120)));

        await console.Map.ClickAsync(
            new()
            {
                Position = new() { X = OnMap(box, 45, 150)[0], Y = OnMap(box, 45, 150)[1] },
            }
        );
        await Api.UntilState("active");
        var pattern = await Api.Get("pattern");
        await Expect(console.Page.Locator("[data-zone-margin=office]"))
            .ToHaveTextAsync(Invariant($"{(double)pattern["zones"]![1]!["marginDb"]!:0.0} dB"));
        await Expect(console.Figure("zoneCost")).ToContainTextAsync(Invariant($"{(double)pattern["zoneCost"]!["eirpDb"]!:0.0} dB of EIRP"));

        var notice = console.Page.Locator("[data-zone-refusal]");
        box = (await console.Map.BoundingBoxAsync())!;
        await MoveTo(console, box, thetaDeg: 45);
        await console.Page.Mouse.DownAsync();
        await MoveTo(console, box, thetaDeg: 130);
        await Expect(notice).ToHaveTextAsync("Refused by “ground”. The last beam stays on.");
        Assert.InRange((double)(await FirstBeam())["thetaDeg"]!, 44, 46);
        await MoveTo(console, box, thetaDeg: 30);
        await Expect(notice).ToBeHiddenAsync();
        await console.Page.Mouse.UpAsync();

        await console.Press("View");
        await console.Press("Sky");
        box = (await console.Map.BoundingBoxAsync())!;
        await UntilOutlined(console, OnSky(box, azimuthDeg: 120, elevationDeg: 25));
    }

    private static float[] OnMap(LocatorBoundingBoxResult box, float thetaDeg, float phiDeg) =>
        [42 + ((box.Width - 96) * phiDeg / 360), 18 + ((box.Height - 42) * thetaDeg / 180)];

    private static float[] OnSky(LocatorBoundingBoxResult box, float azimuthDeg, float elevationDeg)
    {
        var radiusPx = Math.Min(box.Width - 96, box.Height - 42) / 2 * (1 - (elevationDeg / 90));
        var (east, north) = float.SinCosPi(azimuthDeg / 180);
        var centre = OnMap(box, thetaDeg: 90, phiDeg: 180);
        return [centre[0] + (radiusPx * east), centre[1] - (radiusPx * north)];
    }

    private static Task MoveTo(ConsolePage console, LocatorBoundingBoxResult box, float thetaDeg)
    {
        var point = OnMap(box, thetaDeg, phiDeg: 150);
        return console.Page.Mouse.MoveAsync(box.X + point[0], box.Y + point[1]);
    }

    private static Task<int> AmberAt(ConsolePage console, float[] point) =>
        console.Map.EvaluateAsync<int>(CountAmber, Array.ConvertAll(point, px => (int)px));

    private static Task UntilOutlined(ConsolePage console, float[] point) =>
        Eventually.True(async () => await AmberAt(console, point) > 3, "the zone's edge is drawn there");
}
