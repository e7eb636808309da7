namespace Beamformer.EndToEnd.Tests;

/// <summary>Runs the scripts of docs/examples.md as they stand.</summary>
public class ExampleTests
{
    [Fact]
    public async Task The_Python_example_prints_what_the_page_says()
    {
        var printed = await Run(Repository.Program("python3"), "-I", "-S", "-c", Manual.CodeBlock("examples.md", "Python", "python"));
        Assert.Equal(Manual.CodeBlock("examples.md", "Python", "text").TrimEnd().Split('\n'), printed);
    }

    [Fact]
    public async Task The_curl_example_steers_stores_and_recalls()
    {
        Repository.Program("curl");
        var printed = string.Concat(await Run("sh", "-e", "-c", Manual.CodeBlock("examples.md", "curl", "sh")));
        Assert.Matches("""(?s)"directivityDbi": ?15\.5.*"savedAt".*"state": ?"active".*"state": ?"safe" """.TrimEnd(), printed);
    }

    private static async Task<string[]> Run(params string[] commandLine)
    {
        using var program = RunningProgram.Serve([]);
        using var api = await program.Api();
        var printed = await RunningProgram.RunOther(["env", $"BEAMFORMER_URL={api.Url}", "no_proxy=127.0.0.1", .. commandLine]);
        Assert.Equal("safe", await api.State());
        Assert.Equal(60, (double)(await api.Get("beam"))["beams"]![0]!["thetaDeg"]!);
        return printed;
    }
}
