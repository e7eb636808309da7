using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Dsp;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

public sealed class RealArrayTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Disabling_an_element_solves_the_live_beam_again_and_is_remembered_for_that_array_alone()
    {
        var options = new ServiceOptions { StateDirectory = _folder.Root };
        await using (var service = await TestService.Start(options: options))
        {
            await service.Api.Steer(10, 0);
            var before = await service.Api.Codes();
            Assert.Equal("Disabled: 0,3\n", (await CliResult.Ok($"elements --disable 0,3 --url {service.Api.Url}")).Out);
            var after = await service.Api.Codes("simulator/elements");
            Assert.Equal((0, 127), after[0]);
            Assert.True(before.Zip(after).Count(pair => pair.First != pair.Second) > 10);
            Assert.Equal(HttpStatusCode.NotFound, (await service.Api.Send("PUT", "elements/92", """{ "enabled": false }""")).Status);
            Assert.Equal(HttpStatusCode.BadRequest, (await service.Api.Send("PUT", "elements/1", "{}")).Status);

            await service.Api.Ok("POST", "safe");
            Assert.Equal("safe", (string)(await service.Api.Ok("PUT", "elements/3", """{ "enabled": true }"""))["state"]!);
        }

        await using (var again = await TestService.Start(options: options))
        {
            Assert.Equal("[0]", (await again.Api.Get("array"))["disabled"]!.ToJsonString());
        }

        await using (
            var other = await TestService.Start(
                ArraySetup.Load(Repository.PathOf("hw-config/serial-92.json")),
                options with
                {
                    Simulate = true,
                }
            )
        )
        {
            Assert.Empty((await other.Api.Get("array"))["disabled"]!.AsArray());
        }

        File.WriteAllText(Directory.GetFiles(_folder.Root, "elements.json", SearchOption.AllDirectories).Single(), "{");
        Assert.Contains("is damaged", (await Assert.ThrowsAsync<InvalidInputException>(() => TestService.Start(options: options))).Message);
    }

    [Fact]
    public async Task A_scan_with_nulls_and_a_fit_latches_the_codes_of_its_steps()
    {
        const string Rest = """ "frequencyHz": 2e9, "nulls": [{ "thetaDeg": 150, "phiDeg": 0 }] """;
        await using var service = await TestService.Start();
        await service.Api.Ok("PUT", "elements/5", """{ "enabled": false }""");
        await service.Api.Ok(
            "PUT",
            "scan",
            $$"""{ "sweep": { "command": { {{Rest}}, "beams": [{ "thetaDeg": 40 }] }, "phiDeg": { "from": 0, "to": 30, "step": 10 } } }"""
        );
        await service.Api.UntilState("active");
        var scanned = await service.Api.Codes("simulator/elements");
        await service.Api.Ok("PUT", "beam", $$"""{ {{Rest}}, "beams": [{ "thetaDeg": 40, "phiDeg": 30 }] }""");
        Assert.Equal(scanned, await service.Api.Codes());
        Assert.InRange((double)(await service.Api.Get("pattern"))["nulls"]![0]!["modelDepthDb"]!, -300, -70);
    }

    [Fact]
    public async Task The_command_line_places_nulls_and_reads_a_shape()
    {
        const string Beam = "pattern --frequency 2GHz --theta 60 --json";
        var nulls = JsonNode.Parse((await CliResult.Ok($"{Beam} --null 120,0 --null 60,90,10,100MHz")).Out)!["nulls"]!.AsArray();
        Assert.Equal([0, 10], nulls.Select(at => (int)at!["widthDeg"]!));
        Assert.All(nulls, at => Assert.InRange((double)at!["modelDepthDb"]!, -300, -50));
        Assert.StartsWith("error: --null: this null is inside the main beam", (await CliResult.Of($"{Beam} --null 62,0")).Error);
        var shaped = JsonNode.Parse(
            (await CliResult.Ok($"{Beam} --shape {_folder.Write("top.csv", "theta;Gain [dB]\n0;0\n50;0\n")}")).Out
        )!;
        Assert.InRange((double)shaped["beamwidthDeg"]!, 75, 100);
    }

    [Theory]
    [InlineData("--shape", "thetaDeg,Gain (linear)\n0,1\n40,0.5\n", "unit is not clear")]
    [InlineData("--shape", "thetaDeg,gain\n0,1\n40,0.5\n", "unit is not clear")]
    [InlineData("--shape", "thetaDeg,gainDb,phiDgr\n0,0,0\n20,-3,180\n", "name it phiDeg")]
    [InlineData("--shape", "A title\nthetaDeg\n0\n20\n", "line 2: the header has no gainDb column")]
    [InlineData("--at", "thetaDeg\n0\n", "line 1: the header has no phiDeg column")]
    [InlineData("--at", "thetaDeg,phiDeg,frequencyHz\n10,20,1e9\n", "frequency column is not used")]
    public async Task A_table_that_could_be_misread_says_why(string flag, string table, string words) =>
        Assert.Contains(words, (await CliResult.Of($"pattern --frequency 2GHz {flag} {_folder.Write("table.csv", table)}")).Error);

    [Theory]
    [InlineData("--bandwidth 900MHz", "goes past the array's band")]
    [InlineData("--null 100,200,0,50", "50 Hz is too narrow")]
    public async Task An_implausible_bandwidth_gets_a_warning(string flag, string words) =>
        Assert.Contains(words, (await CliResult.Ok($"weights --frequency 2GHz --theta 60 {flag}")).Error);

    [Fact]
    public async Task Inspect_names_a_missing_axis_and_an_element_off_its_origin()
    {
        Assert.Contains(
            "line 1: the header has no z",
            (await CliResult.Of($"inspect {_folder.Write("flat.csv", "x [mm],y [mm]\n1,2\n")}")).Error
        );
        Assert.Contains(
            "off its origin",
            (await CliResult.Ok($"inspect {Repository.Shared("data/public/patterns/hfss_patch_element_3.5GHz.ffd")}")).Error
        );
    }

    [Fact]
    public async Task Real_positions_a_real_element_and_a_real_S_matrix_make_a_beam()
    {
        Task<JsonNode> On40Points(double frequencyHz, string element, string beam) =>
            Figures(
                frequencyHz,
                $$"""
                "radiusM": 0.07, "positionsFile": "{{Repository.Shared("data/public/geometry/des.3.40.8.txt")}}",
                "element": { "model": "file", "file": "{{Repository.Shared($"data/public/patterns/{element}")}}" }
                """,
                $"--theta 70 --phi 20 --order 3 {beam}"
            );

        // The file's first row shows a linear element, along its own y axis.
        var pattern = await On40Points(2.92e9, "cst_ascii_dbi_2.92GHz.txt", "--polarization phi");
        Assert.InRange((double)pattern["pointingErrorDeg"]!, 0, 5);
        Assert.InRange((double)pattern["crossPolarDb"]!, -300, -10);

        // This patch was solved in a corner of a flat array, and its phase is about that array's origin.
        Assert.Contains(
            "off its origin",
            (await On40Points(3.5e9, "hfss_patch_element_3.5GHz.ffd", "--compensation none"))["warnings"]!.ToJsonString()
        );

        _folder.Write("square.csv", "x_mm,y_mm,z_mm\n3,3,0\n-3,3,0\n3,-3,0\n-3,-3,0\n");
        var square = await Figures(
            26e9,
            $$"""
            "radiusM": 0.004, "positionsFile": "square.csv", "element": { "model": "isotropic" },
            "couplingFile": "{{Repository.Shared("data/public/touchstone/array_2x2_patch_hfss.s4p")}}"
            """,
            "--kind maxGain"
        );
        Assert.InRange((double)square["worstReflection"]!["db"]!, -40, 0);
    }

    private async Task<JsonNode> Figures(double frequencyHz, string array, string beam)
    {
        var hertz = Dsp.Formats.NumberText.Format(frequencyHz);
        var config = _folder.Write(
            "array.json",
            $$"""{ "version": 1, "band": { "minHz": {{hertz}}, "maxHz": {{hertz}} }, "array": { {{array}} } }"""
        );
        return JsonNode.Parse((await CliResult.Ok($"pattern --config {config} --frequency {hertz} {beam} --json")).Out)!;
    }
}
