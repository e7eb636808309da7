using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

public sealed class DesignCommandTests : IDisposable
{
    private const string Wish = "design --band 2GHz:2.4GHz --directivity 13";
    private const string Quick = "--step 45 --frequencies 2 --trials 20";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", -90)]
    [InlineData(" --min-elevation 40", 40)]
    public async Task A_design_serves_at_once_and_gives_its_directivity(string sky, double elevationDeg)
    {
        var path = _folder.PathOf("array.json");
        var design = JsonNode.Parse((await CliResult.Ok($"{Wish}{sky} --out {path} --json")).Out)!;
        Assert.Equal(File.ReadAllText(path), (string?)design["configuration"]);
        Assert.Equal(sky.Length > 0, design["maxThetaDeg"] is not null);
        Assert.True(File.Exists(_folder.PathOf("beamformer.schema.json")));

        await using var service = await TestService.Start(ArraySetup.Load(path));
        await service.Api.Steer(90 - elevationDeg, 11, frequencyHz: 2.13e9);
        Assert.Equal((int)design["elements"]!, (await service.Api.Codes()).Length);
        Assert.InRange((double)(await service.Api.Get("simulator/figures"))["directivityDbi"]!, 12.9, 20);
    }

    [Fact]
    public async Task With_no_file_the_configuration_alone_goes_to_standard_output()
    {
        var result = await CliResult.Ok($"{Wish} --plot {_folder.PathOf("design.png")}");
        Assert.Equal(42, ArraySetup.Parse(result.Out, "the output").Array.Count);
        Assert.Contains("42, on a whole sphere", result.Error);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(_folder.PathOf("design.png"))[1..4]);
    }

    [Fact]
    public async Task Nothing_is_overwritten()
    {
        var mine = _folder.Write("mine.json", "mine");
        var refused = await CliResult.Of($"{Wish} --out {mine}");
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("exists already", refused.Error);
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public async Task Two_arrays_in_other_bands_are_held_to_one_limit_each_in_its_own_band()
    {
        var arguments = $"assess {Quick} --versus {Repository.PathOf("hw-config/xband-42-adar1000.json")}";
        var json = JsonNode.Parse((await CliResult.Ok($"{arguments} --json")).Out)!;
        var first = json["assessment"]!;
        var second = json["versus"]!["assessment"]!;
        Assert.Equal(1.95e9, (double)first["command"]!["frequencyHz"]!);
        Assert.Equal(10e9, (double)second["command"]!["frequencyHz"]!);
        Assert.Equal((double)first["sidelobeLimitDb"]!, (double)second["sidelobeLimitDb"]!);

        var table = await CliResult.Ok($"{arguments} --plot {_folder.PathOf("both.png")}");
        Assert.Matches(@"Elements in use +92, within 0.15 m +42, within", table.Out);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(_folder.PathOf("both.png"))[1..4]);
    }

    [Fact]
    public async Task A_beam_on_real_parts_has_the_figures_that_pattern_prints()
    {
        var beam =
            $"--config {Repository.PathOf("hw-config/xband-42-adar1000.json")} --frequency 10GHz --theta 70 --phi 200 --sidelobe -20";
        var pattern = JsonNode.Parse((await CliResult.Ok($"pattern {beam} --null 140,20 --json")).Out)!;
        var assessment = JsonNode.Parse((await CliResult.Ok($"assess {beam} --null 140,20 {Quick} --json")).Out)!["assessment"]!;
        Assert.Equal((double)pattern["directivityDbi"]!, (double)assessment["ownParts"]!["directivityDbi"]!, 0.01);
        Assert.Equal((double)pattern["sidelobeDb"]!, (double)assessment["ownParts"]!["sidelobeDb"]!, 0.1);
        Assert.Equal((double)pattern["nulls"]![0]!["modelDepthDb"]!, (double)assessment["yields"]![0]!["nulls"]![0]!["modelDepthDb"]!, 0.1);
    }

    [Theory]
    [InlineData("design --directivity 15", "--band: this is missing")]
    [InlineData("design --band 2GHz:3GHz", "--directivity: this is missing")]
    [InlineData("design --band 2GHz --directivity 15", "--band: this takes two frequencies")]
    [InlineData("design --band 3GHz:2GHz --directivity 15", "swap them")]
    [InlineData("design --band 2MHz:3GHz --directivity 15", "--band: it is wider than 10:1")]
    [InlineData("design --band 2GHz:3GHz --directivity 50", "--directivity: 50 is out of range")]
    [InlineData("design --band 2GHz:8GHz --directivity 39", "ask for less, or narrow the band")]
    [InlineData("design --band 2GHz:3GHz --directivity 15 --min-elevation 95", "--min-elevation: 95 is out of range")]
    [InlineData("assess --dead 80", "--dead: 80 is out of range")]
    [InlineData("assess --trials 1", "--trials: 1 is out of range")]
    [InlineData("assess --frequency 5GHz", "--frequency: 5 GHz is outside")]
    [InlineData("assess --versus absent.json", "there is no such file")]
    public async Task Bad_input_names_its_flag_and_the_cure(string arguments, string message)
    {
        var result = await CliResult.Of(arguments);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
    }
}
