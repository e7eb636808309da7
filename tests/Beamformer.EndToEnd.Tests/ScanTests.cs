namespace Beamformer.EndToEnd.Tests;

public class ScanTests
{
    [Fact]
    public async Task Ctrl_C_makes_a_scanning_array_safe_and_completes_the_log()
    {
        using var service = RunningProgram.Serve([]);
        using var api = await service.Api();
        var log = service.Folder.PathOf("log.csv");
        using var scan = RunningProgram.Start(
            "scan",
            "--url",
            api.Url,
            "--frequency",
            "2GHz",
            "--search",
            "100",
            "--repeat",
            "0",
            "--log",
            log
        );
        await Eventually.True(() => scan.Error.Any(line => line.Contains("has started")), "it waits");
        await scan.Signal("INT");
        Assert.Equal((1, "safe"), (await scan.ExitCode(), await api.State()));
        Assert.Equal((int)(await api.Get("scan"))["stepsDone"]!, File.ReadAllLines(log).Length - 1);
    }

    [Fact]
    public async Task SIGTERM_in_a_scan_of_heavy_steps_ends_safe()
    {
        using var service = RunningProgram.Serve(["--config", "hw-config/paper-16002.json"]);
        using var api = await service.Api();
        var beams = string.Join(',', Enumerable.Range(1, 8).Select(beam => $$"""{ "thetaDeg": {{20 * beam}}, "order": 200 }"""));
        var heavy = $$"""{ "frequencyHz": 5e9, "holdLevel": { "minHz": 2e9, "maxHz": 10e9 }, "beams": [{{beams}}] }""";
        await api.Ok("PUT", "scan", $$"""{ "steps": [{{ApiClient.Pencil(1, 1, 5e9)}}, {{heavy}}], "repeat": 0 }""");

        await service.Signal("TERM");
        Assert.Equal((0, "Stopped. The array is safe."), (await service.ExitCode(), service.Error.Last()));
    }

    [Fact]
    public async Task Realtime_priority_that_is_refused_is_a_warning()
    {
        // Root may always have it, until it gives the capability up.
        string[] unprivileged = Environment.IsPrivilegedProcess
            ? [Repository.Program("setpriv"), "--bounding-set=-sys_nice", "--inh-caps=-sys_nice"]
            : [];
        using var service = RunningProgram.Serve(["--realtime"], [Repository.Program("prlimit"), "--rtprio=0", .. unprivileged]);
        using var api = await service.Api();
        await Eventually.True(
            () => service.Error.Any(line => line.StartsWith("warning: Real-time priority was refused", StringComparison.Ordinal)),
            "it warns"
        );
        await api.Steer(10, 20);
    }
}
