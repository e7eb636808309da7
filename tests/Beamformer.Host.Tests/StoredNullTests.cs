using Beamformer.Dsp;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

/// <summary>A standing null is never lost in silence.</summary>
public sealed class StoredNullTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("{'version':1,'nulls':[{'thetaDeg':", "nulls.json")]
    [InlineData("{'version':1,'nulls':[null]}", "nulls[0]")]
    [InlineData("{'version':2,'other':[]}", "upgrade Beamformer")]
    [InlineData("{'version':1,'nulls':[{'thetaDeg':120,'phiDeg':0}]}", "nulls[0].standing")]
    [InlineData("{'version':1,'nulls':[{'thetaDeg':999,'phiDeg':0,'standing':'a'}]}", "nulls[0].thetaDeg")]
    public async Task A_damaged_or_newer_file_stops_the_start_and_is_kept(string text, string cause)
    {
        var path = Path.Combine(await Prepared(), "nulls.json");
        File.WriteAllText(path, Expand(text));
        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => Start());
        Assert.Contains("standing nulls cannot be read", refusal.Message);
        Assert.Contains(cause, refusal.Message);
        Assert.Equal(Expand(text), File.ReadAllText(path));
    }

    [Fact]
    public async Task Nulls_that_an_edit_left_behind_are_offered_and_adopted_once()
    {
        await Prepared();
        await using (var edited = await Start(radiusM: "0.06"))
        {
            Assert.Contains("standing null \"mast\", which beams now LACK", await Notices(edited));
            await edited.Api.Ok("PUT", "nulls/own", Expand("{'thetaDeg':170,'phiDeg':0}"));
            Assert.Matches("Standing nulls +own, mast", (await CliResult.Ok($"state adopt --url {edited.Api.Url}")).Out);
        }

        await using (var restarted = await Start(radiusM: "0.06"))
        {
            Assert.Matches("Standing nulls +own, mast", (await CliResult.Ok($"state show --url {restarted.Api.Url}")).Out);
            await restarted.Api.Ok("DELETE", "nulls/mast");
        }

        await using var later = await Start(radiusM: "0.06");
        Assert.Equal("", await Notices(later));
    }

    [Fact]
    public async Task Nulls_that_another_unit_may_have_stored_are_warned_of()
    {
        await Prepared();
        await using var other = await Start(name: "South");
        Assert.Contains("The standing nulls in use were stored by \"North\"", await Notices(other));
    }

    private static async Task<string> Notices(TestService service) =>
        string.Join(' ', (await service.Api.Get("state"))["notices"]!.AsArray().Select(notice => (string)notice!["message"]!));

    /// <summary>Gives the unit's folder.</summary>
    private async Task<string> Prepared()
    {
        await using var service = await Start();
        await service.Api.Ok("PUT", "nulls/mast", Expand("{'thetaDeg':120,'phiDeg':200}"));
        return (string)(await service.Api.Get("state"))["folder"]!;
    }

    private Task<TestService> Start(string name = "North", string radiusM = "0.05")
    {
        var json =
            $"{{'version':1,'name':'{name}','band':{{'minHz':1.7e9,'maxHz':2.2e9}},'array':{{'radiusM':{radiusM},'subdivisions':1}}}}";
        var setup = ArraySetup.Load(_folder.Write("array.json", Expand(json)));
        return TestService.Start(setup, new ServiceOptions { StateDirectory = _folder.PathOf("state") });
    }
}
