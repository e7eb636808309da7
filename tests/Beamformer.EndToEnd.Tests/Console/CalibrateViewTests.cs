using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class CalibrateViewTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task The_guided_flow_turns_a_scrambled_beam_into_a_clean_one()
    {
        var console = await OpenScrambled(deadElements: "17");
        await Expect(console.Field("Calibration")).ToHaveTextAsync("Not calibrated");
        await console.Type("Order", "5");
        await console.Press("Steer");
        await Expect(EmulatedDirectivity(console)).ToHaveClassAsync("astray");
        var idealDbi = (double)(await Api.Get("pattern"))["idealFigures"]!["directivityDbi"]!;
        Assert.InRange(await DirectivityDbi(), 0, idealDbi - 5);

        await console.Press("Measure all");
        await Expect(console.Field("Calibration summary")).ToHaveTextAsync("4 of 4 positions measured.");
        await console.Press("Solve");
        await Expect(console.Page.GetByText("17: dead")).ToBeVisibleAsync();
        await Expect(console.Field("Channel errors").Locator("tbody tr")).ToHaveCountAsync(92);
        await Expect(console.Field("Channel errors").Locator("tbody tr").First).ToHaveTextAsync("17––––dead");
        Assert.True(await ChipsAreSafe());

        await console.Press("Apply");
        await Expect(console.Field("Calibration")).ToHaveTextAsync("Calibrated");
        Assert.Equal([17], (await Api.Get("array"))["disabled"]!.AsArray().Select(element => (int)element!));
        await console.Press("Steer");
        await Expect(EmulatedDirectivity(console)).ToHaveTextAsync(new Regex(@"^emulated 15\.\d$"));
        Assert.Equal(idealDbi, await DirectivityDbi(), 0.2);

        await console.Press("Use no calibration");
        await Expect(EmulatedDirectivity(console)).ToHaveClassAsync("astray");
        await console.Press("Use calibration 1");
        await Eventually.True(async () => await DirectivityDbi() > idealDbi - 0.2, "the beam is clean again");

        await console.Show("Measure");
        await console.Type("Step of the cut", "10");
        await console.Press("Measure the cut");
        await Expect(console.Page.Locator("[data-readout=cut]")).ToContainTextAsync("2 GHz, 37 readings");
        Assert.True(await ChipsAreSafe());
    }

    [Fact]
    public async Task An_instrument_is_tried_and_the_positions_and_the_cut_keep_to_the_positioners_reach()
    {
        var console = await OpenScrambled();
        await Expect(console.Field("Probe positions")).ToContainTextAsync("125");
        await console.Type("Instrument", "sim://?maxHz=1e9");
        await console.Press("Try the instrument");
        await Expect(console.Field("Instrument trial").First).ToContainTextAsync("but is at 1 GHz");

        await console.Type("Instrument", "sim://power");
        await console.Type("Positioner", "sim://?mount=azimuth");
        await console.Press("Try the instrument");
        await Expect(console.Field("Instrument trial").First)
            .ToContainTextAsync(new Regex(@"Simulated analyser.* dBm, [\d.]+ readings a second.*\(-180° to 450°\)"));
        await Expect(console.Field("Probe positions").GetByText("elevation 0°")).ToHaveCountAsync(4);
        Assert.True(await ChipsAreSafe());

        await console.Show("Measure");
        await console.Type("Step of the cut", "30");
        await console.Press("Measure the cut");
        await Expect(console.Page.Locator("[data-readout=cut]")).ToContainTextAsync("In azimuth");
    }

    [Fact]
    public async Task A_cancelled_run_survives_a_reload_and_resumes()
    {
        var console = await OpenScrambled();
        var bench = await Api.Get("simulator/instruments");
        using var relay = new StallingRelay(new Uri((string)bench["analyser"]!).Port, replies: 60);
        await console.Type("Instrument", $"pna://127.0.0.1:{relay.Port}?timeoutMs=120000");
        await Expect(console.Page.GetByText("Put the probe at a position")).ToBeVisibleAsync();
        await console.Type("Positioner", (string)bench["positioner"]!);
        await console.Type("Frequencies in MHz: a list, or from:to:count", "1900");
        await console.Press("Measure all");
        await relay.Stalled.WaitAsync(Eventually.Patience, TestContext.Current.CancellationToken);
        await Expect(console.State).ToHaveTextAsync("Measuring");
        await Expect(console.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync(new Regex(@"Reading \d+ of 576, .* left"));
        await console.Press("Cancel");
        await Expect(console.Alert("Cancelled")).ToHaveTextAsync(new Regex("^It was cancelled by console"));
        await Expect(console.Field("Resume at position 1")).ToBeEnabledAsync();
        Assert.True(await ChipsAreSafe());
        var stopped = Assert.Single(await Runs())!;
        Assert.InRange((int)stopped["done"]!, 1, 143);

        await console.Page.ReloadAsync();
        await console.Show("Calibrate");
        await Expect(console.Field("Probe positions")).ToContainTextAsync($"Stopped at {stopped["done"]} of 144");
        await console.Type("Instrument", "");
        await console.Press("Resume at position 1");
        await Expect(console.Field("Calibration summary")).ToHaveTextAsync("1 of 4 positions measured.");
        var resumed = Assert.Single(await Runs())!;
        Assert.Equal(((string)stopped["id"]!, 144), ((string)resumed["id"]!, (int)resumed["done"]!));
    }

    [Fact]
    public async Task The_position_that_a_noisy_report_asks_for_is_added_and_solved_with_the_rest()
    {
        var console = await OpenScrambled(noiseDb: 0);
        await console.Press("Measure all");
        await Expect(console.Field("Calibration summary")).ToHaveTextAsync("4 of 4 positions measured.");
        await console.Press("Solve");
        await console.Press("Add that position");
        await console.Press("Measure at position 5");
        await Expect(console.Field("Calibration summary")).ToHaveTextAsync("5 of 5 positions measured.");
        await console.Press("Solve");
        await Expect(console.Field("Calibration summary")).ToContainTextAsync("720 readings in 5 runs");
    }

    [Theory]
    [InlineData("Escape")]
    [InlineData("Cancel")]
    public async Task A_start_that_is_still_in_flight_is_undone_and_the_rest_are_not_measured(string how)
    {
        var console = await OpenScrambled();
        var bench = await Api.Get("simulator/instruments");
        using var relay = new StallingRelay(new Uri((string)bench["analyser"]!).Port, replies: 60);
        await console.Type("Instrument", $"pna://127.0.0.1:{relay.Port}?timeoutMs=120000");
        await console.Type("Positioner", (string)bench["positioner"]!);
        var starts = new ConcurrentQueue<IRoute>();
        await console.Page.RouteAsync("**/api/v1/measurement", async route =>
        {
            if (route.Request.Method == "PUT")
            {
                starts.Enqueue(route);
                return;
            }

            await route.ContinueAsync();
        });

        await console.Press("Measure all");
        await Eventually.True(() => !starts.IsEmpty, "the start is on its way");
        await console.Page.RunAndWaitForResponseAsync(
            () => how == "Escape" ? console.Page.Keyboard.PressAsync(how) : console.Press(how),
            response => response.Request.Method is "POST" or "DELETE"
        );
        await starts.Single().ContinueAsync();

        await Expect(console.Alert("Cancelled")).ToBeVisibleAsync();
        await Expect(console.Field("Measure at position 2")).ToBeEnabledAsync();
        Assert.Single(starts);
        Assert.True(await ChipsAreSafe());
    }

    [Fact]
    public async Task A_table_is_refused_then_imported_and_applied()
    {
        var console = await OpenScrambled();
        Task Import(string text) =>
            console
                .Field("Calibration table")
                .SetInputFilesAsync(
                    new FilePayload
                    {
                        Name = "table.csv",
                        MimeType = "text/csv",
                        Buffer = Encoding.UTF8.GetBytes(text),
                    }
                );
        await Import("element,gainDb,phaseDeg\n0,loud,0\n");
        await Expect(console.Alert("line 2")).ToBeVisibleAsync();

        await Import("element,gainDb,phaseDeg\n" + string.Concat(Enumerable.Range(0, 92).Select(element => $"{element},0,{element}\n")));
        await console.Press("Apply");
        await Expect(console.Field("Calibration summary")).ToContainTextAsync("Calibration 1 is active");
        var elements = (await Api.Get("calibrations/1"))["result"]!["elements"]!;
        Assert.Equal(40, (double)elements[40]!["phaseDeg"]![0]! - (double)elements[0]!["phaseDeg"]![0]!, 0.01);
    }

    private static ILocator EmulatedDirectivity(ConsolePage console) => console.Page.Locator("[data-emulated=directivityDbi]");

    private async Task<double> DirectivityDbi() => (double)(await Api.Get("simulator/figures"))["directivityDbi"]!;

    private async Task<JsonArray> Runs() => (await Api.Get("readings"))["runs"]!.AsArray();

    private async Task<ConsolePage> OpenScrambled(string deadElements = "", int noiseDb = -20)
    {
        var lab = await File.ReadAllTextAsync(Repository.PathOf("hw-config/lab-sphere-92.json"));
        var simulation = $$"""
            "simulation": { "seed": 1, "gainErrorDb": 1, "phaseErrorDeg": 180, "noiseDb": {{noiseDb}}, "deadElements": [{{deadElements}}] }
            """;
        await Serve("--config", Folder.Write("scrambled.json", Regex.Replace(lab, "\"simulation\": {[^}]*}", simulation)));
        var console = await Open();
        await console.Show("Calibrate");
        return console;
    }
}
