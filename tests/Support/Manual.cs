namespace Beamformer.Tests;

internal static class Manual
{
    /// <summary>The first block in a language under a second-level heading of a page in docs/.</summary>
    public static string CodeBlock(string page, string heading, string language)
    {
        var section = Assert.Single(File.ReadAllText(Repository.PathOf($"docs/{page}")).Split("\n## "), text =>
            text.StartsWith($"{heading}\n", StringComparison.Ordinal)
        );
        Assert.Contains($"```{language}\n", section);
        return section.Split($"```{language}\n")[1].Split("```")[0];
    }
}
