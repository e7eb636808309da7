namespace Beamformer.Host.Tests;

public sealed class InitTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_shipped_configuration_is_listed_and_written_with_its_comments_and_schema()
    {
        var listed = (await CliResult.Ok("init --list")).Out.Trim().Split('\n').Select(line => line.Split(' ')[0]).ToArray();
        foreach (var name in listed)
        {
            Assert.DoesNotContain("warning", (await CliResult.Ok($"init {_folder.PathOf($"{name}.json")} --template {name}")).Error);
        }

        static IEnumerable<(string, string)> Contents(string folder) =>
            Directory.GetFiles(folder, "*.json").Order().Select(path => (Path.GetFileName(path), File.ReadAllText(path)));
        Assert.Equal(Contents(Repository.PathOf("hw-config")), Contents(_folder.Root));
    }

    [Fact]
    public async Task Nothing_is_overwritten()
    {
        var (mine, schema) = (_folder.Write("mine.json", "mine"), _folder.Write("beamformer.schema.json", "older"));
        var refused = await CliResult.Of($"init {mine}");
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("exists already", refused.Error);
        Assert.Contains("is not this version's schema", (await CliResult.Ok($"init {_folder.PathOf("new.json")}")).Error);
        Assert.Equal(["mine", "older"], new[] { mine, schema }.Select(path => File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("@/a.json --template lab-sphere-29", "lab-sphere-92")]
    [InlineData("@/a.json --template beamformer.schema", "there is no template")]
    [InlineData("@/beamformer.schema.json", "the schema's name")]
    [InlineData("@/absent/a.json", "there is no folder")]
    [InlineData("@", "this is a folder")]
    [InlineData("@/a.json --list", "give it alone")]
    [InlineData("--lits", "--list")]
    public async Task Bad_input_names_the_cure_and_writes_nothing(string arguments, string message)
    {
        var result = await CliResult.Of($"init {arguments.Replace("@", _folder.Root, StringComparison.Ordinal)}");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }
}
