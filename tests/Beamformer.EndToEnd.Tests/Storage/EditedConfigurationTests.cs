namespace Beamformer.EndToEnd.Tests.Storage;

/// <summary>Stored samples under a configuration that has been edited since, with the built program.</summary>
public sealed class EditedConfigurationTests : IDisposable
{
    private readonly ScratchFolder _copy = new();

    public void Dispose() => _copy.Dispose();

    [Fact]
    public async Task The_start_says_what_version_0_1_0_left_behind_and_one_command_adopts_it()
    {
        StoredSamples.CopyTo(_copy, "0.1.0");
        _copy.Write("array.json", File.ReadAllText(_copy.PathOf("array.json")).Replace("0.05", "0.0502"));
        using var service = Serve();
        using var api = await service.Api();
        await Eventually.True(
            () => service.Error.Any(line => line.Contains("beamformer state adopt simulated-12-145184031c02")),
            "it warns"
        );

        await RunningProgram.Run("state", "adopt", "--url", api.Url);
        Assert.Equal("[3,7]", (await api.Get("array"))["disabled"]!.ToJsonString());
        Assert.Equal(10, (await api.Get("readings"))["runs"]!.AsArray().Count);
        var calibrations = await api.Get("calibrations");
        Assert.Equal((1, 2), ((int)calibrations["active"]!, calibrations["calibrations"]!.AsArray().Count));
        Assert.Equal(18.847, (double)(await api.Get("calibrations/1"))["result"]!["elements"]![1]!["phaseDeg"]![0]!);
    }

    [Fact]
    public async Task A_second_process_is_kept_out_until_the_first_is_killed()
    {
        StoredSamples.CopyTo(_copy, "0.1.0");
        using var first = Serve();
        (await first.Api()).Dispose();
        using (var second = Serve())
        {
            Assert.Equal(1, await second.ExitCode());
            Assert.StartsWith("error: Another service is using this array's stored state", second.Error.Last());
        }

        first.Kill();
        await first.ExitCode();
        using var third = Serve();
        using var api = await third.Api();
        Assert.Equal("[7]", (await api.Get("array"))["disabled"]!.ToJsonString());
    }

    [Fact]
    public async Task A_unit_with_an_id_opens_and_its_unfinished_change_is_undone()
    {
        StoredSamples.CopyTo(_copy, "unit-1");
        using var service = Serve();
        using var api = await service.Api();

        // The change had stored calibration 2 and made it active.
        Assert.Equal("[7]", (await api.Get("array"))["disabled"]!.ToJsonString());
        var calibrations = await api.Get("calibrations");
        Assert.Equal((1, 1), ((int)calibrations["active"]!, calibrations["calibrations"]!.AsArray().Count));
        var state = await api.Get("state");
        Assert.Equal(("north", 0), ((string)state["id"]!, state["notices"]!.AsArray().Count));

        // Its record says that the state beside it has been adopted, so element 7 can come back without a new notice.
        await api.Ok("PUT", "elements/7", """{ "enabled": true }""");
        await api.Ok("PUT", "calibrations/active", """{ "id": 0 }""");
        service.Kill();
        await service.ExitCode();
        using var restarted = Serve();
        using var again = await restarted.Api();
        Assert.Empty((await again.Get("state"))["notices"]!.AsArray());
    }

    private RunningProgram Serve() =>
        RunningProgram.Serve(["--config", _copy.PathOf("array.json"), "--simulate", "--state-dir", _copy.PathOf("state")]);
}
