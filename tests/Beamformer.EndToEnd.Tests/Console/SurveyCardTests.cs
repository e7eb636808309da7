using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class SurveyCardTests(Chromium chromium) : ConsoleTest(chromium)
{
    private const string Scrambled = """
        { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.05, "subdivisions": 1 },
          "simulation": { "gainErrorDb": 1, "phaseErrorDeg": 180, "noiseDb": -50 } }
        """;

    [Fact]
    public async Task A_survey_by_hand_survives_a_killed_service_and_calibrates_the_array()
    {
        var configuration = Folder.Write("scrambled.json", Scrambled);
        await Serve("--config", configuration);
        var console = await Open();
        await console.Show("Calibrate");
        await console.Type("Frequencies in MHz: a list, or from:to:count", "2000");
        await console.Type("Probe distance", "2");
        await console.Type("Most readings", "10");
        await console.Press("Plan the survey");
        await Expect(console.Alert("Most readings: 10 readings are too few")).ToBeVisibleAsync();
        await console.Type("Most readings", "168");
        await console.Field("Rehearse by hand").CheckAsync();
        await console.Press("Plan the survey");
        await Expect(console.Field("Survey forecast")).ToContainTextAsync("6 stops by hand");

        await console.Press("Start the survey");
        await Place(console, 1, 2);
        await Expect(console.Field("Survey guidance")).ToContainTextAsync("Placing 3 of 6.");
        Kill();
        await Serve("--config", configuration);
        var id = (await Api.Get("surveys"))["surveys"]![0]!["id"];
        await Expect(console.Field("Stored surveys")).ToContainTextAsync("2 of 6 placings");
        await console.Press($"Resume survey {id}");
        await Place(console, 3, 4, 5, 6);

        await Expect(console.Field("Stored surveys")).ToContainTextAsync("6 of 6 placings");
        await Expect(console.Field("Survey outcome")).ToBeInViewportAsync();
        await Expect(console.Field($"Solve survey {id}")).ToBeEnabledAsync();
        await console.Press("Solve the survey");
        await Expect(console.Field("Calibration summary")).ToContainTextAsync("162 readings at 6 placings");
        await Expect(console.Field("Survey outcome")).ToBeHiddenAsync();
        await console.Press("Apply");
        await Expect(console.Field("Calibration summary")).ToContainTextAsync("Calibration 1 is active");
        await Api.Steer(60, 30);
        var idealDbi = (double)(await Api.Get("pattern"))["idealFigures"]!["directivityDbi"]!;
        Assert.Equal(idealDbi, (double)(await Api.Get("simulator/figures"))["directivityDbi"]!, 0.2);
    }

    private async Task Place(ConsolePage console, params int[] placings)
    {
        foreach (var placing in placings)
        {
            await Expect(console.Field("Survey guidance")).ToContainTextAsync($"Placing {placing} of 6. Put the probe at");
            await Expect(console.State).ToHaveTextAsync("Paused");
            Assert.True(await ChipsAreSafe());
            await console.Press("The probe is in place");
        }
    }
}
