using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Refusals;
using Beamformer.Host.Serving;
using Beamformer.Host.Storage;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

/// <summary>Stored state is never lost or mixed up in silence, whatever happens to the configuration or the disk.</summary>
public sealed class StoredStateTests : IDisposable
{
    private const string Off = """{ "enabled": false }""";
    private const string Run = "{'instrument':'sim://','calibration':{'probe':{'thetaDeg':50,'phiDeg':0},'frequenciesHz':[2e9]}}";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Units_with_ids_keep_their_own_state_through_any_edit()
    {
        await using (var north = await Start("'id':'north',", file: "north.json"))
        await using (var south = await Start("'id':'south',", file: "south.json"))
        {
            await Prepare(north);
            await south.Api.Ok("PUT", "elements/2", Off);
        }

        await using var edited = await Start("'id':'North','name':'Renamed',", radiusM: "0.06", file: "moved.json");
        await using var other = await Start("'id':'south',", file: "south.json");
        Assert.Equal(("[7]", 1, ""), await Held(edited));
        Assert.Equal(("[2]", 0, ""), await Held(other));
        Assert.EndsWith("simulated-id-north", (string?)(await edited.Api.Get("state"))["folder"]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("../up")]
    [InlineData("a b")]
    [InlineData("dot.")]
    public void An_id_that_could_not_name_a_folder_is_refused(string id) =>
        Assert.Contains("id: use 1 to 40 letters", Assert.Throws<Dsp.InvalidInputException>(() => Setup($"'id':'{id}',")).Message);

    [Fact]
    public async Task A_folder_is_locked_while_it_is_in_use()
    {
        await using (await Start())
        {
            var refusal = await Assert.ThrowsAsync<ServiceFaultException>(() => Start("'name':'Second',", file: "second.json"));
            Assert.Contains("give each an \"id\"", refusal.Message);
        }

        await using var afterwards = await Start();
    }

    [Theory]
    [InlineData("'name':'South',")]
    [InlineData(
        "'name':'North','links':{'other':{'kind':'simulated'}},'banks':[{'link':'other','parts':['generic-phase-8','generic-attenuator-7'],'elements':'all'}],"
    )]
    public async Task State_that_another_name_or_other_links_stored_is_warned_of_until_it_is_adopted(string keys)
    {
        await Prepared("'name':'North',");
        for (var start = 0; start < 2; start++)
        {
            await using var other = await Start(keys);
            Assert.Matches("stored by \"North\".*give each an \"id\"", (await Held(other)).Warnings);
            Assert.Equal(HttpStatusCode.BadRequest, (await other.Api.Send("POST", "state/dismiss")).Status);
            if (start == 1)
            {
                await other.Api.Ok("POST", "state/adopt");
            }
        }

        await using var settled = await Start(keys);
        Assert.Equal(("[7]", 1, ""), await Held(settled));
    }

    [Fact]
    public async Task New_wiring_under_one_id_keeps_the_state_and_says_that_it_may_not_suit()
    {
        await Prepared("'id':'north',");
        await using var rewired = await Start(
            "'id':'north','links':{'sim':{'kind':'simulated'}},'banks':[{'link':'sim','select':3,'parts':['generic-phase-8','generic-attenuator-7'],'elements':'all'}],"
        );
        var (disabled, calibration, warnings) = await Held(rewired);
        Assert.Equal(("[7]", 1), (disabled, calibration));
        Assert.StartsWith("The parts or selects that serve the elements have changed", warnings);
    }

    [Theory]
    [InlineData("", "0.0502", "array.json")]
    [InlineData("'name':'Renamed',", "0.0502", "array.json")]
    [InlineData("", "0.0502", "copy.json")]
    [InlineData("'id':'north',", "0.05", "array.json")]
    public async Task State_that_an_edit_left_behind_is_reported_and_one_command_adopts_it(string keys, string radiusM, string file)
    {
        string readings;
        await using (var before = await Start())
        {
            await before.Api.Ok("PUT", "measurement", Expand(Run));
            await Eventually.True(async () => !(bool)(await before.Api.Get("measurement"))["running"]!, "the run has ended");
            readings = await before.Api.Http.GetStringAsync(
                $"readings/{(await before.Api.Get("measurement"))["run"]}",
                TestContext.Current.CancellationToken
            );
            await Prepare(before);
        }

        var solve = new JsonObject { ["readings"] = new JsonArray(readings) }.ToJsonString();
        await using (var edited = await Start(keys, radiusM, file))
        {
            await edited.Api.Ok("PUT", "elements/2", Off);
            await edited.Api.Steer(60, 30);
            Assert.Matches(
                @"left behind a calibration of .* NOT in use, and disabled element 7,.*beamformer state adopt",
                (await Held(edited)).Warnings
            );
            Assert.Contains("of another array", (string?)(await edited.Api.Send("POST", "calibrations", solve)).Body["detail"]);

            var adopted = await CliResult.Of($"state adopt --url {edited.Api.Url}");
            Assert.Equal((0, true), (adopted.ExitCode, adopted.Out.Contains("2,7")));
            Assert.Equal(127, (await edited.Api.Codes("simulator/elements"))[7].Attenuation);
            Assert.Equal("active", await edited.Api.State());
            Assert.Single((await edited.Api.Get("readings"))["runs"]!.AsArray());
            Assert.DoesNotContain("of another array", (await edited.Api.Send("POST", "calibrations", solve)).Body.ToJsonString());
        }

        await using var again = await Start(keys, radiusM, file);
        Assert.Equal(("[2,7]", 1, ""), await Held(again));
        Assert.Equal(HttpStatusCode.NotFound, (await again.Api.Send("POST", "state/adopt")).Status);
    }

    [Fact]
    public async Task After_several_edits_only_the_latest_state_is_on_offer_and_the_first_is_untouched()
    {
        await Prepared();
        foreach (var radiusM in new[] { "0.051", "0.052", "0.053" })
        {
            await using var edited = await Start(radiusM: radiusM);
            Assert.Single((await edited.Api.Get("state"))["notices"]!.AsArray());
            await edited.Api.Ok("POST", "state/adopt");
            Assert.Equal(("[7]", 1, ""), await Held(edited));
        }

        await using var reverted = await Start();
        Assert.Equal(("[7]", 1, ""), await Held(reverted));
    }

    [Fact]
    public async Task State_of_another_size_is_reported_but_can_only_be_dismissed()
    {
        await Prepared();
        await using (var grown = await Start(subdivisions: 2))
        {
            Assert.Contains("That array had 12 elements", (await Held(grown)).Warnings);
            Assert.Equal(HttpStatusCode.BadRequest, (await grown.Api.Send("POST", "state/adopt")).Status);
            Assert.Equal(0, (await CliResult.Of($"state dismiss --url {grown.Api.Url}")).ExitCode);
        }

        await using var again = await Start(subdivisions: 2);
        Assert.Equal(("[]", 0, ""), await Held(again));
    }

    [Fact]
    public async Task Another_array_in_the_same_directory_is_no_concern()
    {
        await Prepared("'name':'One',");
        await using var other = await Start("'name':'Two',", radiusM: "0.06", file: "two.json");
        Assert.Equal(("[]", 0, ""), await Held(other));
    }

    [Theory]
    [InlineData("0.0502", "\"Old\", has left behind")]
    [InlineData("0.05", "were stored by \"Old\"")]
    public async Task State_of_version_0_1_0_is_spoken_of_under_another_name_too(string radiusM, string notice)
    {
        await Prepared("'name':'Old',");
        File.Delete(Directory.GetFiles(_folder.Root, "unit.json", SearchOption.AllDirectories).Single());
        await using var edited = await Start("'name':'New',", radiusM);
        Assert.Contains(notice, (await Held(edited)).Warnings);
        await edited.Api.Ok("POST", "state/adopt");
        Assert.Equal(("[7]", 1, ""), await Held(edited));
    }

    [Fact]
    public async Task State_that_was_dismissed_can_still_be_adopted_by_its_name_or_path()
    {
        await Prepared();
        var earlier = Directory.GetDirectories(_folder.PathOf("state/arrays")).Single();
        await using var edited = await Start(radiusM: "0.0502");
        Assert.Contains($"state adopt {Path.GetFileName(earlier)}", (await CliResult.Ok($"state dismiss --url {edited.Api.Url}")).Out);
        Assert.Equal(("[]", 0, ""), await Held(edited));

        Assert.Equal(HttpStatusCode.NotFound, (await edited.Api.Send("POST", "state/adopt?folder=..")).Status);
        await CliResult.Ok($"state adopt {earlier}/ --url {edited.Api.Url}");
        Assert.Equal(("[7]", 1, ""), await Held(edited));
    }

    [Fact]
    public async Task A_second_unit_is_told_whose_the_state_was_and_who_has_adopted_it()
    {
        await Prepared("'name':'First',");
        await using var north = await Start("'id':'north',");
        await north.Api.Ok("POST", "state/adopt");
        await using var south = await Start("'id':'south',", file: "south.json");
        Assert.Matches("\"First\" in .*array.json, has left.*adopted by north already", (await Held(south)).Warnings);
    }

    [Fact]
    public async Task Another_number_of_elements_under_one_id_is_named_as_that()
    {
        await Prepared("'id':'north',");
        await using var grown = await Start("'id':'north',", subdivisions: 2);
        var (disabled, calibration, warnings) = await Held(grown);
        Assert.Equal(("[7]", 0), (disabled, calibration));
        Assert.StartsWith("This unit had 12 elements when its state was stored, and now has 42.", warnings);
    }

    [Theory]
    [InlineData("[3]", true, "[]")]
    [InlineData("[]", false, "[3]")]
    public async Task An_override_lapses_once_the_configuration_agrees_with_it(string configured, bool enabled, string agreeing)
    {
        await using (var first = await Start(disabled: configured))
        {
            await first.Api.Ok("PUT", "elements/3", new JsonObject { ["enabled"] = enabled }.ToJsonString());
        }

        await (await Start(disabled: agreeing)).DisposeAsync();
        await using var last = await Start(disabled: configured);
        Assert.Equal(configured, (await Held(last)).Disabled);
    }

    [Fact]
    public async Task A_calibration_that_cannot_be_applied_whole_changes_nothing()
    {
        await using var service = await Start();
        await service.Api.Ok("PUT", "elements/7", Off);
        var folder = service.Get<UnitFolder>();
        var elements = File.ReadAllText(folder.PathOf("elements.json"));

        // The last of its three files cannot be written.
        Directory.CreateDirectory(folder.PathOf("active-calibration.json"));
        Assert.Equal(HttpStatusCode.InsufficientStorage, (await service.Api.Send("POST", "calibrations", Tables.Import(12))).Status);
        Assert.Empty((await service.Api.Get("calibrations"))["calibrations"]!.AsArray());
        Assert.Equal(elements, File.ReadAllText(folder.PathOf("elements.json")));
        Assert.Equal(("[7]", 0, ""), await Held(service));

        Directory.Delete(folder.PathOf("active-calibration.json"));
        Assert.Equal(1, (int)(await service.Api.Ok("POST", "calibrations", Tables.Import(12)))["calibration"]!["id"]!);
    }

    [Fact]
    public void A_change_that_a_crash_cut_short_is_undone()
    {
        var folder = new UnitFolder(new StateDirectory(_folder.PathOf("live")), "unit");
        var crashed = new UnitFolder(new StateDirectory(_folder.PathOf("crashed")), "unit");
        folder.Write(new FileWrite("a", () => "old"));
        folder.Write(new FileWrite("a", () => "new"), new FileWrite("b", () => "new"), new FileWrite("c", CopyAsThePowerFails));
        Assert.Equal(["a new", "b new", "c new"], FilesOf(folder));

        crashed.UndoUnfinishedChange();
        Assert.Equal(["a old"], FilesOf(crashed));

        string CopyAsThePowerFails()
        {
            Directory.CreateDirectory(crashed.Root);
            Array.ForEach(Directory.GetFiles(folder.Root), path => File.Copy(path, crashed.PathOf(Path.GetFileName(path))));
            return "new";
        }

        static IEnumerable<string> FilesOf(UnitFolder unit) =>
            Directory.GetFiles(unit.Root).Order().Select(path => $"{Path.GetFileName(path)} {File.ReadAllText(path)}");
    }

    private static async Task Prepare(TestService service)
    {
        await service.Api.Ok("PUT", "elements/7", Off);
        await service.Api.Ok("POST", "calibrations", Tables.Import(12));
    }

    private static async Task<(string Disabled, int Calibration, string Warnings)> Held(TestService service)
    {
        var status = await service.Api.Get("status");
        var notices = (status["stateNotices"]?.AsArray() ?? []).Select(notice => (string)notice!["message"]!).ToArray();
        Assert.Subset(status["warnings"]!.AsArray().Select(warning => (string)warning!).ToHashSet(), notices.ToHashSet());
        return (
            (await service.Api.Get("array"))["disabled"]!.ToJsonString(),
            (int?)status["calibration"]?["id"] ?? 0,
            string.Join(' ', notices)
        );
    }

    private async Task Prepared(string keys = "")
    {
        await using var service = await Start(keys);
        await Prepare(service);
    }

    private ArraySetup Setup(string keys, string radiusM = "0.05", string file = "array.json", int subdivisions = 1, string disabled = "[]")
    {
        var array = $"{{'radiusM':{radiusM},'subdivisions':{subdivisions},'disabled':{disabled}}}";
        return ArraySetup.Load(
            _folder.Write(file, Expand($"{{'version':1,{keys}'band':{{'minHz':1.7e9,'maxHz':2.2e9}},'array':{array}}}"))
        );
    }

    private Task<TestService> Start(
        string keys = "",
        string radiusM = "0.05",
        string file = "array.json",
        int subdivisions = 1,
        string disabled = "[]"
    ) =>
        TestService.Start(
            Setup(keys, radiusM, file, subdivisions, disabled),
            new ServiceOptions { StateDirectory = _folder.PathOf("state") }
        );
}
