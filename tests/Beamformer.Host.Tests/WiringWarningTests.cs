using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

public class WiringWarningTests
{
    [Theory]
    [InlineData(
        """{ "link": "a", "parts": ["generic-phase-8"], "elements": "all" }, { "link": "a", "select": "1-2", "parts": ["pe43705"], "elements": "all" }""",
        "\"safe\" can leave attenuators fully open"
    )]
    [InlineData(
        """{ "link": "a", "parts": ["adar1000"], "elements": "all", "adar1000": { "paBias": { "onV": -2, "offV": -4 } } }""",
        "cuts the drain supply"
    )]
    public async Task A_wiring_that_cannot_be_made_right_opens_and_says_so_in_check_and_in_the_status(string banks, string warning)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write(
            "array.json",
            $$"""
            {
              "version": 1, "band": { "minHz": 8e9, "maxHz": 8e9 }, "array": { "radiusM": 0.01, "subdivisions": 1 },
              "links": { "a": { "kind": "simulated" } }, "banks": [{{banks}}]
            }
            """
        );
        Assert.Contains(warning, (await CliResult.Ok($"check --config {path}")).Error);
        await using var service = await TestService.Start(ArraySetup.Load(path));
        Assert.Contains(warning, (string)Assert.Single((await service.Api.Get("status"))["warnings"]!.AsArray())!);
    }
}
