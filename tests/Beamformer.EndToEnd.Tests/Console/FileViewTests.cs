using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

/// <summary>Files that go into the console, and the tables that come out of it again.</summary>
public sealed class FileViewTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_track_in_a_table_is_refused_by_its_line_until_it_is_mended_and_then_runs()
    {
        var console = await Open();
        await console.Page.GetByRole(AriaRole.Heading, new() { Name = "Scan", Exact = true }).ClickAsync();
        await console.Field("Steps").SelectOptionAsync("file");
        await console.Field("Scan file").SetInputFilesAsync(FileOf("pass.csv", "timeS,azimuthDeg,elevationDeg\n0,10,5\n0,30,40\n"));
        await console.Press("Start scan");
        await Expect(console.Alert("pass.csv, line 3")).ToContainTextAsync("in order of time");
        Assert.True(await ChipsAreSafe());

        await console
            .Field("Scan file")
            .SetInputFilesAsync(FileOf("pass.csv", "timeS,azimuthDeg,elevationDeg,remark\n0,10,5,a\n0.1,30,40,b\n"));
        await Expect(console.Alert("Refused")).ToBeHiddenAsync();
        await console.Type("Frequency", "9000");
        await console.Press("Start scan");
        await Expect(console.Alert("command.frequencyHz")).ToBeVisibleAsync();
        await console.Type("Frequency", "1900");
        await Expect(console.Alert("Refused")).ToBeHiddenAsync();

        await console.Press("Start scan");
        await Expect(console.Field("Scan outcome")).ToHaveTextAsync("Finished");
        await Expect(console.Page.GetByText("the column \"remark\" is not used")).ToBeVisibleAsync();
        Assert.Equal(6, (int)(await Api.Get("scan"))["stepsDone"]!);
        await UntilChipsHold("""{ "frequencyHz": 1.9e9, "beams": [{ "azimuthDeg": 30, "elevationDeg": 40 }] }""");
    }

    [Fact]
    public async Task A_calibration_and_a_recordings_map_are_saved_unrounded()
    {
        var console = await Open();
        await console.Show("Calibrate");
        var table =
            "element,gainDb,phaseDeg\n"
            + string.Concat(Enumerable.Range(0, 92).Select(element => element == 40 ? "40,-0.125,10.0625\n" : $"{element},0,0\n"));
        await console.Field("Calibration table").SetInputFilesAsync(FileOf("errors.csv", table));
        var errors = await SavedCsv.Of(console, "Element errors");
        Assert.Equal("element,frequencyHz,gainDb,phaseDeg,uncertaintyDb,uncertaintyDeg", errors.Header);
        Assert.Equal(92, errors.Rows.Length);

        // A calibration leaves out what all the elements have in common.
        Assert.Equal(-0.125, errors["gainDb"][40] - errors["gainDb"][0], 1e-3);
        Assert.Equal(10.0625, errors["phaseDeg"][40] - errors["phaseDeg"][0], 1e-3);

        var positionsM = (await Api.Get("array"))["positions"]!
            .AsArray()
            .Select(at => ((double)at!["x"]!, (double)at["y"]!, (double)at["z"]!));
        var recording = new SimulatedRecording([.. positionsM], new Wave(50, 250, Signal: 0));
        await console.Show("Locate");
        await console
            .Field("Recording files")
            .SetInputFilesAsync([FileOf("one.sigmf-meta", recording.Meta()), FileOf("one.sigmf-data", recording.Data())]);
        var heard = await SavedCsv.Of(console, "What was heard");
        var peak = heard.Rows.MaxBy(row => row[2])!;
        Assert.Equal(50, peak[0], 2.0);
        Assert.Equal(250, peak[1], 2.0);
        Assert.Contains(heard["powerDb"], levelDb => levelDb % 0.25 != 0);
    }

    private static FilePayload FileOf(string name, string text) => FileOf(name, Encoding.UTF8.GetBytes(text));

    private static FilePayload FileOf(string name, byte[] content) =>
        new()
        {
            Name = name,
            MimeType = "application/octet-stream",
            Buffer = content,
        };
}
