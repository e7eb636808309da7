using System.Text.Json.Nodes;

namespace Beamformer.EndToEnd.Tests;

/// <summary>One seed of the calibration benchmark, in a chamber that shares no code or model with the product.</summary>
public sealed class ChamberTests
{
    [Theory]
    [InlineData("four", "usual,dead,stuck", 600, -38, 1)]
    [InlineData("survey", "usual", 7500, -55, 0.3)]
    public async Task A_calibration_names_the_faults_and_its_nulls_are_there(
        string procedure,
        string effects,
        int budget,
        double nullDb,
        double pointingDeg
    )
    {
        var figure = await Measure(procedure, effects);

        Assert.InRange(figure("readings"), 1, budget);
        Assert.Equal((0, 0), (figure("missedFaults"), figure("falseAlarms")));
        Assert.InRange(figure("nullDb"), -90, nullDb);
        Assert.InRange(figure("claimedNullDb") - figure("nullDb"), -5, 5);
        Assert.InRange(figure("claimedSidelobeDb") - figure("sidelobeDb"), -2, 2);
        Assert.InRange(figure("pointingDeg"), 0, pointingDeg);
    }

    private static async Task<Func<string, double>> Measure(string procedure, string effects)
    {
        const string Python = "/usr/bin/python3";
        var chamber = Repository.Shared("tools/chamber.py");
        Repository.Require(Directory.Exists("/usr/lib/python3/dist-packages/scipy"), "python3-scipy is not installed");
        using var benchmark = new RunningProgram([
            "env",
            $"BEAMFORMER={RunningProgram.Beamformer}",
            Python,
            "-B",
            "tools/benchmarks/calibration.py",
            chamber,
            procedure,
            .. $"--effects {effects} --seeds 1 --beams 8".Split(' '),
        ]);
        Assert.True(await benchmark.ExitCode(patienceMinutes: 10) == 0, string.Join('\n', benchmark.Error));
        var figures = Assert.Single(benchmark.Out);
        TestContext.Current.TestOutputHelper!.WriteLine(figures);
        return name => (double)JsonNode.Parse(figures)![name]!;
    }
}
