using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed partial class ModesViewTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task The_curves_need_no_beam_and_the_spectrum_follows_the_latched_one()
    {
        var console = await Open();
        var charts = console.Page.Locator(".modes .uplot:visible");
        await console.Show("Modes");
        await Expect(charts).ToHaveCountAsync(2);
        await Expect(console.Figure("modeError")).ToContainTextAsync("Steer a beam");

        // From SciPy: 92 elements at a = λ.
        Assert.Equal(-36.32, (await Table(console, "Sampling error, dB")).Single(row => row["radiusLambda"] == 1)["errorDb"]!.Value, 0.01);

        await console.Type("Its l", "201");
        await Expect(console.Page.Locator(".modes")).ToContainTextAsync("201 is out of range");
        await Expect(charts).ToHaveCountAsync(0);
        await console.Type("Its l", "1");
        await Expect(console.Field("Its m")).ToHaveValueAsync("1");
        await Expect(charts).ToHaveCountAsync(2);

        await Api.Ok("PUT", "beam", """{ "frequencyHz": 2e9, "beams": [{ "kind": "phaseMode", "l": 2, "m": -1 }] }""");
        await Expect(charts).ToHaveCountAsync(3);
        await Expect(console.Figure("modeError")).ToContainTextAsync("error \u2212");
        var strongest = (await Table(console, "Power by mode")).MaxBy(row => row["latchedDb"])!;
        Assert.Equal([2, -1, 0], [strongest["l"], strongest["m"], strongest["wantedDb"]]);
        await console.MoveOver(console.Field("Map of the modes"), 0.3f, 0.48f);
        await Expect(console.Field("Power by mode, dB").Locator(".readout")).ToHaveTextAsync(ModeReadout());

        await Api.Ok("POST", "safe");
        await Expect(charts).ToHaveCountAsync(2);
    }

    [Fact]
    public async Task The_band_view_meets_the_header_and_shows_a_straight_phase_with_its_delay()
    {
        await Serve("--config", Repository.PathOf("hw-config/paper-812.json"));
        await Api.Steer(60, 120, 6.5e9);
        var console = await Open();
        await console.Show("Band");
        await Expect(console.Page.Locator(".band [role=note]")).ToContainTextAsync("one drive scale from 1 GHz to 12 GHz");
        var levelDb = (await Table(console, "Level retuned")).Single(row => row["frequencyGHz"] == 6.5)["thisBeamDb"]!.Value;
        await Expect(console.Figure("levelDb")).ToHaveTextAsync(FormattableString.Invariant($"\u2212{-levelDb:0.0} dB"));
        await Expect(console.Field("Directivity, dBi").Locator(".uplot:visible")).ToHaveCountAsync(2);

        await Api.Ok("PUT", "beam", """{ "frequencyHz": 6e9, "beams": [{ "kind": "phaseMode", "l": 1 }] }""");
        await Expect(console.Page.Locator(".band .progress")).ToHaveTextAsync("The upright line is 6 GHz");
        double[] phasesDeg = [.. (await Table(console, "Phase with weights held")).Select(row => row["exactDeg"]!.Value)];
        Assert.All(phasesDeg.Zip(phasesDeg.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 90));

        // The wave leaves from the sphere's near side, 0.1 m ahead of its centre.
        await console.Press("Group delay");
        Assert.Equal(-0.334, (await Table(console, "Group delay with weights held")).Average(row => row["exactNs"]!.Value), 0.02);
        await Expect(console.Page.Locator(".band .uplot:visible")).ToHaveCountAsync(6);
    }

    [GeneratedRegex(@"^\(\d+, −?\d+\): −[\d.]+ / −100\.0$")]
    private static partial Regex ModeReadout();

    private static async Task<Dictionary<string, double?>[]> Table(ConsolePage console, string title)
    {
        static double? Number(string cell) => cell == "" ? null : double.Parse(cell, CultureInfo.InvariantCulture);

        var lines = Encoding.UTF8.GetString(await console.Download($"{title} as CSV")).Trim().Split('\n');
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',').Select(Number)).ToDictionary())];
    }
}
