using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class LocateViewTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task The_sources_of_a_recording_become_a_beam_and_a_null()
    {
        var console = await Open();
        var positionsM = (await Api.Get("array"))["positions"]!
            .AsArray()
            .Select(at => ((double)at!["x"]!, (double)at["y"]!, (double)at["z"]!));
        var recording = new SimulatedRecording([.. positionsM], new Wave(50, 250, Signal: 0), new Wave(110, 40, Signal: 1, PowerDb: -6));
        var meta = new FilePayload
        {
            Name = "two.sigmf-meta",
            MimeType = "application/json",
            Buffer = Encoding.UTF8.GetBytes(recording.Meta()),
        };
        var data = new FilePayload
        {
            Name = "two.sigmf-data",
            MimeType = "application/octet-stream",
            Buffer = recording.Data(),
        };
        await console.Show("Locate");
        await console.Field("Recording files").SetInputFilesAsync(meta);
        await Expect(console.Alert("two.sigmf-data")).ToBeVisibleAsync();

        await console.Field("Recording files").SetInputFilesAsync([meta, data]);
        await Expect(console.Field("Located sources").GetByRole(AriaRole.Listitem)).ToHaveCountAsync(2);
        await console.Press("Null at source B");
        Assert.True(await ChipsAreSafe());

        await console.Press("Beam at source A");
        await Expect(console.State).ToHaveTextAsync("Active");
        AssertPoints(await FirstBeam(), 50, 250, toleranceDeg: 0.5);
        AssertPoints(Assert.Single((await Api.Get("beam"))["nulls"]!.AsArray())!, 110, 40, toleranceDeg: 0.5);
    }

    [Fact]
    public async Task A_source_found_with_the_instrument_becomes_a_beam()
    {
        var console = await Open();
        await console.Show("Locate");
        await console.Press("The instrument");
        await console.Type("Simulated source θ", "100");
        await console.Type("Simulated source φ", "310");
        await console.Press("Search");
        await console.Press("Beam at source A");
        await Expect(console.State).ToHaveTextAsync("Active");

        var figures = await Api.Get("simulator/figures");
        Assert.Equal(100, (double)figures["peakThetaDeg"]!, 2.0);
        Assert.Equal(310, (double)figures["peakPhiDeg"]!, 2.0);
        Assert.NotEqual("maxGain", (string?)(await FirstBeam())["kind"]);
    }

    private static void AssertPoints(JsonNode aimed, double thetaDeg, double phiDeg, double toleranceDeg)
    {
        Assert.Equal(thetaDeg, (double)aimed["thetaDeg"]!, toleranceDeg);
        Assert.Equal(phiDeg, (double)aimed["phiDeg"]!, toleranceDeg);
    }
}
