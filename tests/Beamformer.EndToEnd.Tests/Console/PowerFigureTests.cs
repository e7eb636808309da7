using static System.FormattableString;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class PowerFigureTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task Power_shows_where_it_is_known_and_for_each_of_several_beams()
    {
        const string config = """
            { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.15, "subdivisions": 3 },
              "rf": { "elementPowerDbm": 10 } }
            """;
        await Serve("--config", Folder.Write("array.json", config));
        var console = await Open();
        var table = console.Page.GetByText("Each beam, towards its aim");

        await console.Press("Steer");
        await Expect(console.State).ToHaveTextAsync("Active");
        var figures = (await Api.Get("pattern"))["figures"]!;
        await Expect(console.Figure("eirpDbm")).ToHaveTextAsync(Invariant($"{(double)figures["eirpDbm"]!:0.0} dBm"));
        await Expect(console.Figure("gOverTDbK")).ToBeHiddenAsync();
        await Expect(table).ToBeHiddenAsync();

        await Api.Ok("PUT", "beam", """{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60 }, { "thetaDeg": 150, "gainDb": -6 }] }""");
        await table.ClickAsync();
        var beams = (await Api.Get("pattern"))["figures"]!["beams"]!.AsArray();
        await Expect(console.Page.Locator("[data-beam-figure=eirpDbm]"))
            .ToHaveTextAsync(beams.Select(beam => Invariant($"{(double)beam!["eirpDbm"]!:0.0} dBm")));
    }
}
