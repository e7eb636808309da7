namespace Beamformer.Host.Tests.Tracking;

public sealed class TrackerTests : TrackingTest
{
    [Fact]
    public async Task Two_trackers_at_once_lose_no_move_and_each_reads_back_its_own_terms()
    {
        await using var service = await Serve(LabSphere.Config());
        await service.Api.Ok("PUT", "beam", Json(TwoBeams));
        async Task Follow(int beam, int fromDeg)
        {
            using var tracker = Tracker(service, beam);
            for (var azimuthDeg = fromDeg; azimuthDeg < fromDeg + 60; azimuthDeg++)
            {
                Assert.Equal("RPRT 0", await tracker.Ask($"P {azimuthDeg} 40"));
                tracker.Send("p\n");
                Assert.Equal($"{azimuthDeg}.00\n40.00\n", await tracker.Read(13));
            }
        }

        await Task.WhenAll(Follow(1, 370), Follow(2, 200));
        Assert.Equal([69, 259], (await service.Api.Get("beam"))["beams"]!.AsArray().Select(beam => (int)beam!["azimuthDeg"]!));
    }

    [Fact]
    public async Task A_blanked_beam_stays_so_through_other_changes_until_its_own_next_good_position()
    {
        await using var service = await Serve(LabSphere.Config(LabSphere.Ground));
        var api = service.Api;
        var sphere = new LabSphere(await api.Get("array"));
        using var first = Tracker(service, 1);
        using var second = Tracker(service, 2);
        using var scpi = new LineClient(service.PortOf("SCPI"));
        async Task<bool> FirstIsOn()
        {
            var chips = await api.Codes("simulator/elements");
            return sphere.Field(chips, 60, 45).Magnitude > 0.5 * sphere.Field(chips, 200, 50).Magnitude;
        }

        await api.Ok("PUT", "nulls/radar", Json("{'azimuthDeg':60,'elevationDeg':45}"));
        await api.Ok("PUT", "beam", Json(TwoBeams));
        Assert.Equal("RPRT 0", await first.Ask("P 60 45"));
        await api.Ok("DELETE", "nulls/radar");
        Assert.False(await FirstIsOn());
        await scpi.Do("FREQ 2.001GHZ");
        await second.Ask("P 201 50");
        Assert.False(await FirstIsOn());
        Assert.Equal("standing null \"radar\"", (string?)(await api.Get("status"))["blanked"]![0]!["blockedBy"]);

        await second.Ask("P 200 -10");
        await api.Ok("PUT", "elements/3", Json("{'enabled':false}"));
        Assert.Equal(("active", true), (await api.State(), await ChipsAreSafe(api)));
        await second.Ask("P 200 50");
        await api.Ok("PUT", "elements/4", Json("{'enabled':false}"));
        Assert.False(await FirstIsOn());

        await first.Ask("P 60 45");
        Assert.True(await FirstIsOn());
        Assert.Null((await api.Get("status"))["blanked"]);
    }

    [Fact]
    public async Task A_port_whose_beam_is_missing_turns_nothing_and_the_journal_says_so()
    {
        await using var service = await Serve(LabSphere.Config());
        await service.Api.Steer(30, 0);
        var before = await service.Api.Codes("simulator/elements");
        using var second = Tracker(service, 2);
        Assert.Equal(("RPRT 0", "10.00"), (await second.Ask("P 10 20"), await second.Ask("p")));
        Assert.Equal(before, await service.Api.Codes("simulator/elements"));
        Assert.Contains("the command has no beam 2", (await service.Api.Get("journal")).ToJsonString());
    }
}
