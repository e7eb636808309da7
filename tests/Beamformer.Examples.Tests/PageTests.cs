namespace Beamformer.Examples.Tests;

public class PageTests
{
    [Fact]
    public void The_page_shows_the_very_test_that_runs_here() =>
        Assert.Equal(
            File.ReadAllText(Repository.PathOf("tests/Beamformer.Examples.Tests/LabTests.cs")),
            Manual.CodeBlock("examples.md", "C#", "csharp")
        );
}
