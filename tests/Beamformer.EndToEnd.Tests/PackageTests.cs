using System.IO.Compression;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Beamformer.EndToEnd.Tests;

public sealed partial class PackageTests : IDisposable
{
    private static readonly string Version = typeof(PackageTests).Assembly.GetName().Version!.ToString(3);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_packed_tool_installs_and_works_in_an_empty_folder()
    {
        // It packs what is built already, into scratch folders, so it changes nothing that other tests are running from.
        var configuration = typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        var log = await RunningProgram.RunOther(
            "dotnet",
            "pack",
            "--no-build",
            "--configuration",
            configuration,
            "--output",
            _folder.PathOf("packages"),
            $"-p:PublishDir={_folder.PathOf("publish")}/",
            $"-p:NuspecOutputPath={_folder.PathOf("nuspec")}/",
            "--disable-build-servers",
            "-maxcpucount:1",
            "-tl:off"
        );
        Assert.DoesNotContain(log, line => line.Contains("warning", StringComparison.OrdinalIgnoreCase));
        CheckPackages();

        await RunningProgram.RunIn(
            _folder.Root,
            "dotnet",
            "tool",
            "install",
            "Beamformer",
            "--source",
            _folder.PathOf("packages"),
            "--tool-path",
            _folder.PathOf("tool")
        );
        var (tool, empty) = (_folder.PathOf("tool/beamformer"), Directory.CreateDirectory(_folder.PathOf("empty")).FullName);
        using var program = new RunningProgram([tool, "--urls", "http://127.0.0.1:0"], empty);
        using var api = await program.Api();
        var cancellation = TestContext.Current.CancellationToken;
        var script = ScriptSource().Match(await api.Http.GetStringAsync("/", cancellation)).Groups[1].Value;
        Assert.Contains("api/v1", await api.Http.GetStringAsync(new Uri(new Uri(api.Url), script), cancellation));

        string[] beam = ["--frequency", "2GHz", "--theta", "60", "--phi", "30", "--order", "5"];
        await RunningProgram.RunIn(empty, [tool, "steer", "--url", api.Url, .. beam]);
        Assert.Equal(15.5, (double)(await api.Get("simulator/figures"))["directivityDbi"]!, 0.1);
        Assert.Empty(Directory.GetFileSystemEntries(empty));

        await RunningProgram.RunIn(empty, tool, "init");
        await RunningProgram.RunIn(empty, [tool, "pattern", "--config", "beamformer.json", "--plot", "beam.png", .. beam]);
        var picture = await File.ReadAllBytesAsync(Path.Combine(empty, "beam.png"), cancellation);
        Assert.Equal("PNG"u8.ToArray(), picture[1..4]);
        Assert.True(picture.Length > 20_000, "The plot is blank.");
    }

    [GeneratedRegex("<script[^>]* src=\"([^\"]+)\"")]
    private static partial Regex ScriptSource();

    private void CheckPackages()
    {
        string[] ids = ["Beamformer", "Beamformer.Dsp", "Beamformer.Hardware"];
        Assert.Equal(ids.Select(PathOf), Directory.GetFiles(_folder.PathOf("packages")).Order(StringComparer.Ordinal));
        Assert.All(ids, id => Assert.Contains("README.md", FilesIn(id)));
        Assert.All(ids[1..], id => Assert.Contains($"lib/net10.0/{id}.xml", FilesIn(id)));
        Assert.Equal(
            ["linux-arm64", "linux-x64", "osx", "win-arm64", "win-x64"],
            FilesIn("Beamformer")
                .Where(file => file.Contains("/native/libSkiaSharp", StringComparison.Ordinal))
                .Select(file => file.Split('/')[^3])
                .Order()
        );

        using var hardware = ZipFile.OpenRead(PathOf("Beamformer.Hardware"));
        var dependency = XDocument
            .Load(hardware.GetEntry("Beamformer.Hardware.nuspec")!.Open())
            .Descendants()
            .Single(node => (string?)node.Attribute("id") == "Beamformer.Dsp");
        Assert.Equal($"[{Version}]", (string?)dependency.Attribute("version"));
    }

    private string PathOf(string id) => _folder.PathOf($"packages/{id}.{Version}.nupkg");

    private string[] FilesIn(string id)
    {
        using var package = ZipFile.OpenRead(PathOf(id));
        return [.. package.Entries.Select(entry => entry.FullName)];
    }
}
