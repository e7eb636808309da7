using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class DesignViewTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_design_is_saved_and_set_beside_the_live_array_which_stays_safe()
    {
        var console = await OpenDesign();
        var sequence = (long)(await Api.Get("status"))["sequence"]!;
        await console.Type("Lowest frequency", "2000");
        await console.Type("Highest frequency", "2400");
        await console.Type("Least directivity", "13");
        await console.Field("Array B").SelectOptionAsync("This array");
        await console.Press("Design");
        await Expect(console.Field("Proposed array")).ToContainTextAsync("42 elements on a sphere");
        await Expect(Row(console, "Elements in use")).ToContainTextAsync(["42,", "92,"]);
        await Expect(Row(console, "Beam for bits and yield")).ToContainTextAsync(["at 2.1", "at 2.1"]);

        var saved = Folder.Write("saved.json", Encoding.UTF8.GetString(await console.Download("Save configuration")));
        var printed = await RunningProgram.Run(["assess", "--config", saved, "--trials", "10", "--json"]);
        var worstDbi = (double)JsonNode.Parse(string.Concat(printed))!["assessment"]!["coverage"]!["worstDbi"]!;
        await Expect(Row(console, "Worst directivity").First).ToContainTextAsync($"{worstDbi:0.00} dBi");

        await console.Field("Coverage of array B").HoverAsync();
        await Expect(console.Field("B at its worst, by aim")).ToContainTextAsync(": 15.");
        Assert.True(await ChipsAreSafe());
        Assert.Equal(sequence, (long)(await Api.Get("status"))["sequence"]!);

        await console.Page.SetViewportSizeAsync(390, 844);
        Assert.Empty(
            await console
                .Page.Locator(".design, .design .card, .design .card > header")
                .EvaluateAllAsync<string[]>("boxes => boxes.filter(box => box.scrollWidth > box.clientWidth).map(box => box.textContent)")
        );
    }

    [Fact]
    public async Task A_file_is_assessed_under_the_typed_errors_and_one_that_names_files_is_refused()
    {
        var console = await OpenDesign();
        await console.Field("Array A").SelectOptionAsync("A file");
        await console.Press("Assess");
        await Expect(console.Alert("none is chosen")).ToBeVisibleAsync();

        await console.Field("Configuration A").SetInputFilesAsync(Configuration("\"positionsFile\": \"panel.csv\""));
        await console.Press("Assess");
        await Expect(console.Alert("may not name files")).ToBeVisibleAsync();

        await console.Field("Configuration A").SetInputFilesAsync(Configuration("\"subdivisions\": 1"));
        await console.Type("Phase error, RMS", "12");
        await console.Type("Dead share", "0");
        await console.Type("Sidelobe limit", "-60");
        await console.Press("Assess");
        await Expect(Row(console, "Yield at 12°, 0.5 dB")).ToContainTextAsync("0.0 ±");
        await Expect(Row(console, "Elements in use")).ToHaveTextAsync("12, within 50 mm");
        await Expect(console.Alert("may not name files")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_long_design_shows_its_progress_and_can_be_stopped()
    {
        var console = await OpenDesign();
        await console.Type("Least directivity", "36");
        await console.Press("Design");
        await Expect(console.Page.Locator(".design .running")).ToContainTextAsync("Trying a sphere");
        await console.Press("Stop the design");
        await Expect(console.Field("Design progress")).ToBeHiddenAsync();
        await Eventually.True(async () => !(bool)(await Api.Get("design/progress"))["running"]!, "the service has stopped the job");
        await Expect(console.Field("Proposed array")).ToBeHiddenAsync();
        await Expect(console.Page.Locator(".design > .note.error")).ToBeHiddenAsync();
    }

    private static ILocator Row(ConsolePage console, string label) =>
        console.Field("Assessment").GetByRole(AriaRole.Row).Filter(new() { HasText = label }).GetByRole(AriaRole.Cell);

    private static FilePayload Configuration(string layout) =>
        new()
        {
            Name = "mine.json",
            MimeType = "application/json",
            Buffer = Encoding.UTF8.GetBytes(
                $$"""{ "version": 1, "band": { "minHz": 2e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.05, {{layout}} } }"""
            ),
        };

    private async Task<ConsolePage> OpenDesign()
    {
        var console = await Open();
        await console.Show("Design");
        await console.Page.GetByText("Beam, sky and errors").ClickAsync();
        await console.Type("Arrays to draw", "50");
        return console;
    }
}
