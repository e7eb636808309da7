namespace Beamformer.EndToEnd.Tests;

/// <summary>Builds the C sources that stand in for a system's libraries.</summary>
internal static class StandIn
{
    public static Task Build(string source, string libraryPath)
    {
        Repository.Require(OperatingSystem.IsLinux(), $"the stand-in {source} is built only on Linux");
        Repository.Program("cc");
        var sourcePath = Repository.PathOf($"tests/Beamformer.EndToEnd.Tests/{source}");
        return RunningProgram.RunOther("cc", "-shared", "-fPIC", "-o", libraryPath, sourcePath);
    }
}
