namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>Builds tools/firmware beside the tests' own binaries.</summary>
internal static class FirmwareBuild
{
    // Test classes run in parallel, and two makes must not write one file.
    private static readonly SemaphoreSlim OneAtATime = new(1);

    public static async Task<string> Make(string file)
    {
        Repository.Require(OperatingSystem.IsLinux(), "the firmware's tests need Linux");
        Repository.Program("cc");
        var folder = Path.GetRelativePath(Repository.PathOf("tools/firmware"), Path.Combine(AppContext.BaseDirectory, "firmware"));
        await OneAtATime.WaitAsync();
        try
        {
            await RunningProgram.RunOther(
                Repository.Program("make"),
                "-C",
                "tools/firmware",
                $"OUT={folder}",
                "BAUD=1000000",
                $"{folder}/{file}"
            );
        }
        finally
        {
            OneAtATime.Release();
        }

        return Path.Combine(AppContext.BaseDirectory, "firmware", file);
    }
}
