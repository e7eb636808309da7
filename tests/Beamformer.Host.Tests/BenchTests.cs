using System.Text.Json.Nodes;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Benchmarks;

namespace Beamformer.Host.Tests;

public class BenchTests
{
    [Fact]
    public async Task The_lab_sphere_s_real_cases_run()
    {
        string[] names = ["real-92", "real-nulls-92", "real-survey-92", "real-zone-92", "real-hop-92"];
        var result = await CliResult.Ok($"bench --json --duration-ms 1 --cases {string.Join(',', names)}");
        Assert.Equal(names, JsonNode.Parse(result.Out)!["cases"]!.AsArray().Select(each => (string)each!["name"]!));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_real_array_makes_a_proper_circular_pencil(bool isSurveyed)
    {
        var array = new BenchArray(ArrayLayout.Geodesic(3, 0.15), 2e9, order: 6, vectorBits: 128);
        var solver = isSurveyed ? array.Surveyed() : array.Real();
        var solution = solver.Solve(
            array.Pencil with
            {
                Beams =
                [
                    new Beam
                    {
                        Order = 6,
                        ThetaDeg = 50,
                        PhiDeg = 70,
                    },
                ],
            }
        );

        // An order of 6 gives (6 + 1)², or 16.9 dBi.
        Assert.Equal(16.9, solution.Field().Figures(solution.Aims).DirectivityDbi, 0.6);
        Assert.Equal(Polarization.Rhcp, solution.Command.Polarization);
        Assert.Equal(2, solver.Array.Disabled.Count);
        Assert.All(solver.Channels, channel => Assert.Equal(0.01, channel.Calibration!.Uncertainty, 1e-9));
    }
}
