namespace Beamformer.Examples.Tests;

public class PageTests
{
    [Theory]
    [InlineData("C#", "LabTests.cs")]
    [InlineData("Steering in a loop", "LoopTests.cs")]
    public void The_page_shows_the_very_test_that_runs_here(string heading, string file) =>
        Assert.Equal(
            File.ReadAllText(Repository.PathOf($"tests/Beamformer.Examples.Tests/{file}")),
            Manual.CodeBlock("examples.md", heading, "csharp")
        );
}
