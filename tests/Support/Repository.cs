namespace Beamformer.Tests;

/// <summary>Finds the checkout's files, and skips tests whose outside needs are missing.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The names of the arrays in hw-config/.</summary>
    public static IEnumerable<string> ShippedConfigurations =>
        Directory.GetFiles(PathOf("hw-config"), "*.json").Select(path => Path.GetFileName(path)).Where(name => !name.Contains("schema"));

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>A file of the material kept beside the checkout, which is read in place.</summary>
    public static string Shared(string relative)
    {
        var path = PathOf(Path.Combine("..", "shared", relative));
        Require(Path.Exists(path), $"../shared/{relative} is absent");
        return path;
    }

    public static string Program(string name)
    {
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(found is not null, $"{name} is not installed");
        return found!;
    }

    /// <summary>Skips the test unless the need is met. CI must run everything, so there it fails instead.</summary>
    public static void Require(bool met, string reason)
    {
        Assert.True(met || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Assert.SkipUnless(met, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Beamformer.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
