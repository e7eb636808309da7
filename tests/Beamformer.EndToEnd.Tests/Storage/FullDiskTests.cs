using System.Net;

namespace Beamformer.EndToEnd.Tests.Storage;

public class FullDiskTests
{
    private const int DiskBytes = 512 * 1024;

    [Fact]
    public async Task A_full_disk_refuses_saves_keeps_what_is_stored_still_steers_and_recovers()
    {
        Repository.Require(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "a private mount needs root on Linux");
        using var state = new ScratchFolder();
        using var program = RunningProgram.Serve(
            ["--state-dir", state.Root],
            Repository.Program("unshare"),
            "--mount",
            "sh",
            "-c",
            $"mount -t tmpfs -o size={DiskBytes} tmpfs \"$0\" && exec \"$@\"",
            state.Root
        );
        using var api = await program.Api();
        await api.Ok("PUT", "presets/kept", Saves.Preset(1));
        await api.Ok("POST", "calibrations", Saves.Calibration(1));
        async Task<string> Stored() =>
            $"{await api.Get("presets")}{await api.Get("calibrations")}{await api.Get("calibrations/1")}{await api.Get("array")}";
        var before = await Stored();

        // The small disk is mounted only for the service, and this is its view of it.
        var disk = $"/proc/{program.Id}/root{state.Root}";
        var filler = Path.Combine(disk, "filler");
        Fill(filler);
        (string Method, string Route, string Body)[] saves =
        [
            ("PUT", "presets/kept", Saves.Preset(2)),
            ("PUT", "presets/new", Saves.Preset(3)),
            ("PUT", "calibrations/active", """{ "id": 0 }"""),
            ("POST", "calibrations", Saves.Calibration(2)),
            ("PUT", "elements/5", """{ "enabled": false }"""),
        ];
        foreach (var (method, route, body) in saves)
        {
            var (status, problem) = await api.Send(method, route, body);
            Assert.Equal(HttpStatusCode.InsufficientStorage, status);
            Assert.Contains("Free some space", (string)problem["detail"]!);
        }

        Assert.Equal(before, await Stored());
        Assert.Empty(Saves.DraftsIn(disk));
        await api.Steer(60, 30);
        Assert.Equal("active", await api.State());
        Assert.Equal(await api.Codes(), await api.Codes("simulator/elements"));
        await api.Ok("POST", "safe");
        Assert.All(await api.Codes("simulator/elements"), codes => Assert.Equal(127, codes.Attenuation));

        File.Delete(filler);
        foreach (var (method, route, body) in saves)
        {
            await api.Ok(method, route, body);
        }

        Assert.Equal(2, Saves.MarkOfPreset(await api.Get("presets/kept")));
        Assert.Equal(2, (int)(await api.Get("calibrations"))["active"]!);
        Assert.Equal(5, (int)Assert.Single((await api.Get("array"))["disabled"]!.AsArray())!);
    }

    private static void Fill(string path)
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        Assert.Throws<IOException>(() => file.Write(new byte[DiskBytes]));
    }
}
