namespace Beamformer.EndToEnd.Tests.Storage;

internal static class StoredSamples
{
    public static void CopyTo(ScratchFolder copy, string name)
    {
        var sample = Repository.PathOf($"tests/Beamformer.EndToEnd.Tests/Storage/Samples/{name}");
        foreach (var path in Directory.GetFiles(sample, "*", SearchOption.AllDirectories))
        {
            copy.Write(Path.GetRelativePath(sample, path), File.ReadAllText(path));
        }
    }
}
