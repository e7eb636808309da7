using System.Net;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

public sealed class StandingNullTests : SocketTest
{
    private const string Mast = """{ "thetaDeg": 85, "phiDeg": 60 }""";
    private const string WithMast =
        """{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60, "phiDeg": 30 }], "nulls": [{ "thetaDeg": 85, "phiDeg": 60 }] }""";

    [Fact]
    public async Task The_live_beam_and_later_ones_get_a_null_until_it_is_removed()
    {
        await Api.Steer(60, 30);
        Assert.InRange(await LevelAtMastDb(60, 30), -40, 0);

        await Api.Ok("PUT", "nulls/mast", Mast);
        Assert.InRange(await LevelAtMastDb(60, 30), -200, -60);
        await Api.Steer(110, 90, 2e9);
        Assert.InRange(await LevelAtMastDb(110, 90), -200, -60);
        Assert.Equal("mast", (string?)Assert.Single((await Api.Get("pattern"))["nulls"]!.AsArray())!["standing"]);
        Assert.Null((await Api.Get("beam"))["nulls"]);

        await Api.Ok("DELETE", "nulls/mast");
        await SeeChipsHold(ApiClient.Pencil(110, 90));
        Assert.Equal(HttpStatusCode.NotFound, (await Api.Send("DELETE", "nulls/mast")).Status);
        var journal = (await Api.Get("journal")).ToJsonString();
        Assert.Contains("kept standing null", journal);
        Assert.Contains("removed standing null", journal);
    }

    [Fact]
    public async Task A_null_in_the_live_beam_is_refused_and_a_beam_on_a_null_is_told_its_name()
    {
        await Api.Steer(84, 60);
        var (status, problem) = await Api.Send("PUT", "nulls/mast", Mast);
        Assert.Equal(HttpStatusCode.Conflict, status);
        Assert.Contains("was not kept", (string?)problem["detail"]);
        Assert.Empty(await Names());
        await SeeChipsHold(ApiClient.Pencil(84, 60));

        await Api.Ok("POST", "safe");
        await Api.Ok("PUT", "nulls/mast", Mast);
        (status, problem) = await Api.Send("PUT", "beam", ApiClient.Pencil(84, 60));
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.StartsWith("beams: the standing null \"mast\" is inside the main beam", (string?)problem["detail"]);
        await SeeChipsSafe();
    }

    [Theory]
    [InlineData("a", "{}", "one whole direction")]
    [InlineData("a", "{'thetaDeg':90,'phiDeg':0,'azimuthDeg':3}", "one whole direction")]
    [InlineData("a", "{'thetaDeg':190,'phiDeg':0}", "thetaDeg")]
    [InlineData("a", "{'thetaDeg':90,'phiDeg':0,'bandwidthHz':1.8e9}", "bandwidthHz")]
    [InlineData("a", "{'thetaDeg':90,'phiDeg':0,'widthDeg':170}", "no room for a beam")]
    [InlineData("a%2Fb", "{'thetaDeg':90,'phiDeg':0}", "cannot name a standing null")]
    public async Task A_bad_null_is_refused_with_its_cause(string name, string body, string cause)
    {
        var (status, problem) = await Api.Send("PUT", $"nulls/{name}", Expand(body));
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, (string?)problem["detail"]);
        Assert.Empty(await Names());
    }

    [Fact]
    public async Task Standing_nulls_have_a_limit_and_count_towards_a_beam_s()
    {
        for (var number = 0; number < 32; number++)
        {
            await Api.Ok("PUT", $"nulls/n{number}", Mast);
        }

        Assert.Contains("there may be 32", (string?)(await Api.Send("PUT", "nulls/more", Mast)).Body["detail"]);
        await Api.Ok("PUT", "nulls/n0", """{ "thetaDeg": 150, "phiDeg": 0 }""");
        Assert.Equal("n0", (await Names())[0]);

        var crowded = WithMast.Replace(Mast, string.Join(',', Enumerable.Repeat(Mast, 33)));
        Assert.Contains("include the standing nulls \"n0\"", (string?)(await Api.Send("PUT", "beam", crowded)).Body["detail"]);
    }

    [Fact]
    public async Task A_wide_null_holds_at_both_ends_of_the_band_on_receive_and_without_an_element()
    {
        await Api.Ok("PUT", "nulls/mast", Expand("{'thetaDeg':85,'phiDeg':60,'bandwidthHz':5e7}"));
        await Api.Ok("PUT", "elements/7", Expand("{'enabled':false}"));
        await Api.Ok("POST", "calibrations", Tables.Import(92));
        foreach (var frequency in new[] { "1.7e9", "2.2e9" })
        {
            await Api.Ok("PUT", "beam", Expand($"{{'frequencyHz':{frequency},'path':'receive','beams':[{{'thetaDeg':40,'phiDeg':0}}]}}"));
            Assert.InRange((double)(await Api.Get("pattern"))["nulls"]![0]!["modelDepthDb"]!, -200, -60);
        }
    }

    [Fact]
    public async Task A_null_joins_a_live_beam_of_polarised_elements_that_holds_a_zone()
    {
        const string array = "'array':{'radiusM':0.15,'subdivisions':3,'element':{'model':'patch','polarization':'rhcp'}}";
        const string zones = "'keepOut':[{'name':'ground','belowElevationDeg':-10,'maxDb':-25}]";
        var config = Expand($"{{'version':1,'band':{{'minHz':1.7e9,'maxHz':2.2e9}},{array},{zones}}}");
        await using var service = await TestService.Start(Configuration.ArraySetup.Parse(config, "test"));
        await service.Api.Steer(40, 30);
        Assert.Equal("active", (string?)(await service.Api.Ok("PUT", "nulls/mast", Mast))["state"]);
        Assert.InRange((double)(await service.Api.Get("simulator/figures"))["nulls"]![0]!["depthDb"]!, -200, -55);
    }

    [Fact]
    public async Task Bare_codes_stay_latched_and_are_said_to_lack_the_null()
    {
        const string codes = """{ "elements": [{ "element": 3, "phaseCode": 9, "attenuationCode": 4 }] }""";
        await Api.Ok("PUT", "elements", codes);
        var answer = await Api.Ok("PUT", "nulls/mast", Mast);
        Assert.Equal("active", (string?)answer["state"]);
        Assert.Contains("Only beams get", (string?)answer["warnings"]![0]);
        Assert.Equal((9, 4), (await Chips())[3]);
        Assert.Contains("do not get the standing nulls", (await Api.Ok("PUT", "elements", codes))["warnings"]!.ToJsonString());
    }

    [Fact]
    public async Task A_running_scan_is_not_disturbed()
    {
        await Api.Ok("PUT", "scan", $$"""{ "steps": [{{ApiClient.Pencil(60, 30)}}], "dwellUs": 1e6, "repeat": 0 }""");
        var (status, problem) = await Api.Send("PUT", "nulls/mast", Mast);
        Assert.Equal((HttpStatusCode.Conflict, "A scan is running. Stop it first."), (status, (string?)problem["detail"]));
        Assert.Empty(await Names());
    }

    [Fact]
    public async Task Presets_and_commands_that_are_sent_back_do_not_capture_a_standing_null()
    {
        var marked = WithMast.Replace("\"phiDeg\": 60", "\"phiDeg\": 60, \"standing\": \"gone\"");
        await Api.Ok("PUT", "presets/east", marked);
        Assert.Null((await Api.Get("presets/east"))["nulls"]);
        await Api.Ok("PUT", "beam", marked);
        await SeeChipsHold(ApiClient.Pencil(60, 30));
    }

    [Fact]
    public async Task A_measured_cut_has_the_null()
    {
        await Api.Ok("PUT", "nulls/side", """{ "thetaDeg": 80, "phiDeg": 30 }""");
        await Api.Ok(
            "PUT",
            "measurement",
            $$"""{ "instrument": "sim://", "pattern": { "command": {{ApiClient.Pencil(60, 30)}}, "spanDeg": 40, "stepDeg": 10 } }"""
        );
        await Eventually.True(async () => (await Api.Get("measurement"))["pattern"] is not null, "the cut is measured");
        var predictedDb = (await Api.Get("measurement"))["pattern"]!["predictedDb"]!.AsArray().Select(level => (double)level!);
        Assert.InRange(predictedDb.Min(), -200, -60);
    }

    [Fact]
    public async Task Deepening_a_null_minds_the_standing_one()
    {
        await Api.Ok("PUT", "nulls/mast", Mast);
        await Api.Steer(60, 30);
        Assert.Contains("Null 1", (await CliResult.Ok($"calibrate null --vna sim:// --probe 110,200,2 --url {Api.Url}")).Out);
        Assert.InRange(await LevelAtMastDb(60, 30), -200, -50);
    }

    [Fact]
    public async Task Scpi_keeps_them_apart_from_its_settings()
    {
        await Scpi.Do("NULL:STAN:DIR \"mast\",85,60;DIR \"top\",0,0,2,10MHZ");
        Assert.Equal("\"mast\",\"top\";2;0,0,2,10000000", await Scpi.Ask("NULL:STAN:CAT?;COUN?;DIR? \"top\""));

        // The beam of *RST points at "top", which must not stop the settings that come before its direction.
        await Scpi.Do("*RST;:FREQ 2GHZ");
        Assert.Contains("top", await Scpi.Ask("OUTP ON\nSYST:ERR?"));
        await Scpi.Do("BEAM:DIR 60,30;:NULL:STAN:DEL \"top\"");
        Assert.InRange(double.Parse(await Scpi.Ask("PATT:NULL1:MOD?"), null), -200, -60);

        await Scpi.Do("OUTP ON;:NULL:ADD 130,200");
        Assert.Equal("1", await Scpi.Ask("NULL:COUN?"));
        await Scpi.Do("NULL:CLE");
        await SeeChipsHold(WithMast);

        await Scpi.Do("NULL:STAN:AZEL \"mast\",200,-10");
        Assert.Equal("200,-10,0,0", await Scpi.Ask("NULL:STAN:AZEL? \"mast\""));
    }

    [Fact]
    public async Task The_command_line_keeps_typed_and_located_nulls()
    {
        var url = $"--url {Api.Url}";
        await CliResult.Ok($"nulls keep the␣mast --az 210 --el 5 --width 4 --bandwidth 20MHz {url}");
        Assert.Equal("the mast  azimuth 210°, elevation 5°, 4° wide, over 20 MHz\n", (await CliResult.Ok($"nulls list {url}")).Out);
        await CliResult.Ok($"nulls remove the␣mast {url}");

        await CliResult.Ok($"locate --vna sim:// --frequency 2GHz --simulated-source 100,310 --keep radar {url}");
        await SeeChipsSafe();

        using var folder = new ScratchFolder();
        var positionsM = (await Positions()).Select(at => (at[0], at[1], at[2]));
        var recording = new SimulatedRecording([.. positionsM], new Wave(50, 250, Signal: 0), new Wave(110, 40, Signal: 1, PowerDb: -6));
        await File.WriteAllBytesAsync(folder.PathOf("two.sigmf-data"), recording.Data(), TestContext.Current.CancellationToken);
        var locate = $"locate {folder.Write("two.sigmf-meta", recording.Meta())} --keep jammer {url}";
        await CliResult.Ok(locate);
        Assert.Contains("give one of the three", (await CliResult.Of($"{locate} --steer")).Error);

        Assert.Equal(["radar", "jammer", "jammer-2"], await Names());
        var nulls = (await Api.Get("nulls"))["nulls"]!.AsArray();
        Assert.Equal([100, 50, 110], nulls.Select(kept => (double)kept!["thetaDeg"]!), (wanted, found) => Math.Abs(wanted - found) < 2);
        Assert.Equal([310, 250, 40], nulls.Select(kept => (double)kept!["phiDeg"]!), (wanted, found) => Math.Abs(wanted - found) < 2);
    }

    private async Task<string[]> Names() => [.. (await Api.Get("nulls"))["nulls"]!.AsArray().Select(kept => (string)kept!["standing"]!)];

    private async Task<double[][]> Positions() =>
        [.. (await Api.Get("array"))["positions"]!.AsArray().Select(at => new[] { (double)at!["x"]!, (double)at["y"]!, (double)at["z"]! })];

    /// <summary>What the emulated array radiates towards the mast, relative to the beam's aim.</summary>
    private async Task<double> LevelAtMastDb(double aimThetaDeg, double aimPhiDeg)
    {
        async Task<double> LevelDb(double thetaDeg, double phiDeg) =>
            (double)(await Api.Get($"pattern/at?thetaDeg={thetaDeg}&phiDeg={phiDeg}&source=emulated"))["directivityDbi"]!;

        return await LevelDb(85, 60) - await LevelDb(aimThetaDeg, aimPhiDeg);
    }
}
