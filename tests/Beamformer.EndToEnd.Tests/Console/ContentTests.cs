using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Beamformer.EndToEnd.Tests.Console;

public sealed class ContentTests(Chromium chromium) : ConsoleTest(chromium)
{
    [Fact]
    public async Task A_preset_named_in_markup_stays_text_and_is_saved_recalled_and_deleted()
    {
        const string name = """<img src=x onerror="alert(1)"></b>&amp; 50%/#?""";
        var console = await Open();
        await console.Type("θ from +z", "25");
        await console.Field("Preset name").FillAsync(name);
        await console.Press("Save");
        await Expect(console.Page.Locator(".presets b")).ToHaveTextAsync(name);
        await Expect(console.Page.Locator(".presets img")).ToHaveCountAsync(0);
        Assert.True(await ChipsAreSafe());

        await Api.Steer(150, 10);
        await Expect(console.Field("θ from +z")).ToHaveValueAsync("150");
        await console.Press($"Recall {name}");
        await UntilChipsHold(ApiClient.Pencil(25, 120));

        await console.Press($"Delete {name}");
        await console.Press($"Delete {name}");
        await Expect(console.Page.Locator(".presets li")).ToHaveCountAsync(0);
        Assert.Empty((await Api.Get("presets"))["presets"]!.AsArray());
    }

    [Fact]
    public async Task The_exports_describe_the_latched_beam_and_the_band_is_drawn()
    {
        var console = await Open();
        foreach (
            var command in new[]
            {
                """{ "frequencyHz": 1.85e9, "beams": [{ "kind": "phaseMode", "l": 3, "m": -2, "phiDeg": -20 }], "holdLevel": { "minHz": 1.7e9, "maxHz": 2e9 } }""",
                """{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 40 }, { "thetaDeg": 120, "gainDb": -3 }] }""",
            }
        )
        {
            await Api.Ok("PUT", "beam", command);
            var codes = await Chips();
            await Expect(console.Page.Locator("dt:text-is('Frame') + dd")).ToHaveTextAsync($"{(await Api.Get("status"))["sequence"]}");
            await console.Press("Command line");
            var line = await console.Field("The command line").InputValueAsync();
            await console.Press("Command line");

            await Api.Ok("POST", "safe");
            var path = $"PATH={Path.GetDirectoryName(RunningProgram.Beamformer)}:{Environment.GetEnvironmentVariable("PATH")}";
            await RunningProgram.RunOther("env", path, $"BEAMFORMER_URL={Api.Url}", "sh", "-c", line);
            Assert.Equal(codes, await Chips());
        }

        await UntilChipsHold(Encoding.UTF8.GetString(await console.Download("JSON")));
        Assert.Equal(
            await Api.Http.GetByteArrayAsync("weights", TestContext.Current.CancellationToken),
            await console.Download("Weights CSV")
        );
        Assert.Equal("PNG"u8.ToArray(), (await console.Download("Picture"))[1..4]);

        await console.Show("Band");
        await Expect(console.Page.Locator(".band .uplot:visible")).ToHaveCountAsync(6);
    }

    [Fact]
    public async Task The_table_reaches_the_last_of_16002_elements_with_few_rows()
    {
        await Serve("--config", Repository.PathOf("hw-config/paper-16002.json"));
        await Api.Ok("PUT", "elements", """{ "elements": [{ "element": 16001, "phaseCode": 77, "attenuationCode": 12 }] }""");
        var console = await Open();
        await Expect(console.Page.GetByText("Raw codes are latched")).ToBeVisibleAsync();
        await console.Show("Elements");
        await console.Page.GetByRole(AriaRole.Table).PressAsync("End");

        var cells = console.Page.Locator("[aria-rowindex='16003'] > *");
        await Expect(cells.Nth(0)).ToHaveTextAsync("16001");
        await Expect(cells.Nth(1)).ToHaveTextAsync("180.0");
        await Expect(cells.Nth(7)).ToHaveTextAsync("77");
        await Expect(cells.Nth(8)).ToHaveTextAsync("12");
        Assert.InRange(await console.Page.GetByRole(AriaRole.Row).CountAsync(), 10, 50);
    }

    [Fact]
    public async Task The_page_is_checked_on_every_visit_and_its_assets_are_kept()
    {
        await Serve();
        var cancel = TestContext.Current.CancellationToken;
        using var page = await Api.Http.GetAsync("/", cancel);
        Assert.Equal("text/html; charset=utf-8", page.Content.Headers.ContentType!.ToString());
        Assert.True(page.Headers.CacheControl!.NoCache);
        Assert.StartsWith("default-src 'self'; img-src 'self' data: blob:", page.Headers.GetValues("Content-Security-Policy").Single());

        using var script = await Api.Http.GetAsync(
            Regex.Match(await page.Content.ReadAsStringAsync(cancel), @"/assets/[^""]+\.js").Value,
            cancel
        );
        Assert.Equal("text/javascript", script.Content.Headers.ContentType!.MediaType);
        Assert.Equal(TimeSpan.FromDays(365), script.Headers.CacheControl!.MaxAge);

        Api.Http.DefaultRequestHeaders.IfNoneMatch.Add(page.Headers.ETag!);
        using var again = await Api.Http.GetAsync("/", cancel);
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);
    }
}
