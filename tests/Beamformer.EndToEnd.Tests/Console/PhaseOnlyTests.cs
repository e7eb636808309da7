using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class PhaseOnlyTests(Chromium chromium) : ConsoleTest(chromium)
{
    private const string Patches = """
        { "version": 1, "band": { "minHz": 1.9e9, "maxHz": 2.1e9 },
          "array": { "radiusM": 0.1, "subdivisions": 2, "element": { "model": "patch", "polarization": "lhcp" } } }
        """;

    [Fact]
    public async Task A_sector_of_patches_is_steered_in_their_own_polarisation_and_exported()
    {
        var configuration = Folder.Write("patches.json", Patches);
        await Serve("--config", configuration);
        var console = await Open();
        await console.Field("Kind").SelectOptionAsync("phaseOnly");
        await console.Type("Active within", "70");
        await console.Press("Steer");
        await UntilChipsHold(
            """
            { "frequencyHz": 2e9, "polarization": "lhcp",
              "beams": [{ "kind": "phaseOnly", "thetaDeg": 60, "phiDeg": 120, "activeAngleDeg": 70 }] }
            """,
            "--config",
            configuration
        );
        await Expect(console.Field("Polarisation").Locator("option:checked")).ToHaveTextAsync("Auto (LHCP)");

        await console.Press("Command line");
        await Expect(console.Field("The command line"))
            .ToHaveValueAsync("beamformer steer --frequency 2000MHz --theta 60 --phi 120 --kind phaseOnly --active-angle 70");
    }
}
