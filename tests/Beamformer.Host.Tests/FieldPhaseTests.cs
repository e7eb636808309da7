using System.Net;
using Beamformer.Host.Configuration;
using static System.FormattableString;

namespace Beamformer.Host.Tests;

public sealed class FieldPhaseTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_phase_is_that_of_a_sum_over_the_elements()
    {
        // Without compensation the phase is nowhere near 0° or 180°, so a wrong sign would show.
        const string Beam = "--frequency 2GHz --theta 60 --phi 30 --compensation none";
        await using var service = await TestService.Start();
        await service.Api.Ok(
            "PUT",
            "beam",
            """{ "frequencyHz": 2e9, "compensation": "none", "beams": [{ "thetaDeg": 60, "phiDeg": 30 }] }"""
        );
        var weights = (await CliResult.Ok($"weights {Beam}")).Rows;
        var positionsM = (await service.Api.Get("array"))["positions"]!.AsArray();
        double SummedDeg(double thetaDeg, double phiDeg)
        {
            var (sinTheta, cosTheta) = Math.SinCos(thetaDeg * Math.PI / 180);
            var (sinPhi, cosPhi) = Math.SinCos(phiDeg * Math.PI / 180);
            var sum = Complex.Zero;
            foreach (var (at, weight) in positionsM.Zip(weights))
            {
                var aheadM = (sinTheta * (((double)at!["x"]! * cosPhi) + ((double)at["y"]! * sinPhi))) + ((double)at["z"]! * cosTheta);
                sum +=
                    new Complex(weight[1], weight[2])
                    * Complex.FromPolarCoordinates(1 + (aheadM / 0.15), Math.Tau * 2e9 * aheadM / 299792458);
            }

            return sum.Phase * 180 / Math.PI;
        }

        var map = await service.Api.Http.GetStringAsync("pattern/csv?source=ideal", TestContext.Current.CancellationToken);
        Assert.StartsWith("thetaDeg,phiDeg,azimuthDeg,elevationDeg,directivityDbi,phaseDeg\n0,0,", map);
        Assert.Equal(map, (await CliResult.Ok($"pattern {Beam} --ideal --csv map")).Out);
        var rows = RowsOf(map);
        var phase = await service.Api.Get("pattern/phase");
        var bytes = Convert.FromBase64String((string)phase["ideal"]!["phases"]!);
        Assert.Equal(91 * 180, rows.Length);
        for (var index = 0; index < rows.Length; index += 7)
        {
            var expectedDeg = SummedDeg(rows[index][0], rows[index][1]);
            AssertSamePhase(expectedDeg, rows[index][5], 0.01);
            AssertSamePhase(expectedDeg, bytes[index] * 360.0 / 256, 0.71);
        }

        AssertSamePhase(SummedDeg(71.3, 44.4), (double)(await service.Api.Get("pattern/at?thetaDeg=71.3&phiDeg=44.4"))["phaseDeg"]!, 1);
        var listed = await CliResult.Ok($"pattern {Beam} --ideal --phase --at {_folder.Write("at.csv", "thetaDeg,phiDeg\n71.3,44.4\n")}");
        Assert.StartsWith("thetaDeg,phiDeg,re,im,directivityDbi,phaseDeg\n", listed.Out);
        AssertSamePhase(SummedDeg(71.3, 44.4), listed.Rows[0][5], 0.01);

        var peak = (await service.Api.Get("pattern"))["figures"]!;
        var cuts = RowsOf(
            await service.Api.Http.GetStringAsync("pattern/csv?source=ideal&table=cuts", TestContext.Current.CancellationToken)
        );
        Assert.All(cuts.Index(), row =>
        {
            var expectedDeg = SummedDeg((double)peak["peakThetaDeg"]! + row.Item[0], (double)peak["peakPhiDeg"]!);
            AssertSamePhase(expectedDeg, row.Item[2], 0.05);
            AssertSamePhase(expectedDeg, (double)phase["ideal"]!["theta"]!["phaseDeg"]![row.Index]!, 0.05);
        });
    }

    [Theory]
    [InlineData(3, 2, 0)]
    [InlineData(3, -3, 0)]
    [InlineData(2, 1, 70)]
    public async Task A_phase_mode_makes_m_turns_round_its_axis(int l, int m, int thetaDeg)
    {
        await using var service = await TestService.Start();
        var beam = Invariant($$"""{ "kind": "phaseMode", "l": {{l}}, "m": {{m}}, "thetaDeg": {{thetaDeg}}, "phiDeg": 0 }""");
        await service.Api.Ok("PUT", "beam", $$"""{ "frequencyHz": 2e9, "beams": [{{beam}}] }""");
        var phase = await service.Api.Get("pattern/phase?emulated=true");
        Assert.All(["latched", "ideal", "emulated"], source =>
        {
            double[] ringDeg = [.. phase[source]!["ring"]!["phaseDeg"]!.AsArray().Select(value => (double)value!)];
            Assert.Equal(360 * m, ringDeg.Zip(ringDeg.Skip(1), (before, after) => Math.IEEERemainder(after - before, 360)).Sum(), 0.1);
        });
    }

    [Fact]
    public async Task One_direction_gives_a_null_its_whole_depth_from_each_source_and_follows_the_beam()
    {
        await using var service = await TestService.Start(ArraySetup.Load(Repository.PathOf("hw-config/rehearsal-92.json")));
        await service.Api.Ok("PUT", "elements/7", """{ "enabled": false }""");
        await service.Api.Ok(
            "PUT",
            "beam",
            """{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60 }], "nulls": [{ "thetaDeg": 121.1, "phiDeg": 180.9 }] }"""
        );
        async Task<double> DbiAtNull(string source) =>
            (double)(await service.Api.Get($"pattern/at?thetaDeg=121.1&phiDeg=180.9&source={source}"))["directivityDbi"]!;

        var predicted = await service.Api.Get("pattern");
        var depthDb = await DbiAtNull("latched") - (double)predicted["figures"]!["directivityDbi"]!;
        Assert.InRange(depthDb, -150, -65);
        Assert.Equal((double)predicted["nulls"]![0]!["modelDepthDb"]!, depthDb, 0.01);
        var truth = await service.Api.Get("simulator/figures");
        Assert.Equal((double)truth["nulls"]![0]!["depthDb"]!, await DbiAtNull("emulated") - (double)truth["directivityDbi"]!, 0.5);

        await service.Api.Steer(121.1, 180.9);
        Assert.InRange(await DbiAtNull("latched"), 15, 18);
    }

    [Fact]
    public async Task The_sky_table_goes_through_the_mounting()
    {
        var config = File.ReadAllText(Repository.PathOf("hw-config/lab-sphere-92.json"))
            .Replace("\"subdivisions\": 3,", "\"subdivisions\": 3, \"mounting\": { \"headingDeg\": 40, \"pitchDeg\": 20 },");

        // Along +y, which the mounting turns to 40° and raises by 20°.
        var sky = await CliResult.Ok(
            $"pattern --config {_folder.Write("tilted.json", config)} --frequency 2GHz --theta 90 --phi 90 --csv sky"
        );
        Assert.Equal([90, 90, 40, 20], sky.Rows.MaxBy(row => row[4])![..4]);
    }

    [Theory]
    [InlineData("--phase")]
    [InlineData("--polar")]
    public async Task Each_style_of_plot_is_its_own_picture(string style)
    {
        await CliResult.Ok($"pattern --frequency 2GHz --mode 3,2 --plot {_folder.PathOf("level.png")}");
        await CliResult.Ok($"pattern --frequency 2GHz --mode 3,2 {style} --plot {_folder.PathOf("styled.png")}");
        var picture = File.ReadAllBytes(_folder.PathOf("styled.png"));
        Assert.Equal("PNG"u8.ToArray(), picture[1..4]);
        Assert.NotEqual(File.ReadAllBytes(_folder.PathOf("level.png")), picture);
    }

    [Theory]
    [InlineData("--phase", "this goes with --plot")]
    [InlineData("--polar", "this goes with --plot")]
    [InlineData("--csv map --json", "leave out --json")]
    [InlineData("--csv globe", "sky")]
    public async Task Flags_that_make_no_sense_are_refused(string flags, string advice)
    {
        var result = await CliResult.Of($"pattern --frequency 2GHz {flags}");
        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(advice, result.Error);
    }

    [Theory]
    [InlineData("pattern/at?thetaDeg=10", "phiDeg")]
    [InlineData("pattern/at?thetaDeg=181&phiDeg=0", "thetaDeg")]
    [InlineData("pattern/at?thetaDeg=10&phiDeg=NaN", "phiDeg")]
    [InlineData("pattern/csv?source=measured", "source")]
    public async Task A_bad_query_is_refused_by_name(string route, string place)
    {
        await using var service = await TestService.Start();
        var (status, problem) = await service.Api.Send("GET", route);
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Equal(place, problem["place"]?.GetValue<string>());
    }

    private static double[][] RowsOf(string csv) => new CliResult(0, csv, "").Rows;

    private static void AssertSamePhase(double expectedDeg, double actualDeg, double toleranceDeg) =>
        Assert.Equal(0, Math.IEEERemainder(actualDeg - expectedDeg, 360), toleranceDeg);
}
