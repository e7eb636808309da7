using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests.Tracking;

public sealed class PathTests : TrackingTest
{
    private const string Leg = "[{'timeS':0,'thetaDeg':10,'phiDeg':0},{'timeS':1,'thetaDeg':20,'phiDeg':0}]";

    private static readonly ArraySetup Setup = ArraySetup.Load(null);

    [Theory]
    [InlineData("'beams':[{},{'thetaDeg':150},{'gainDb':-3}]")]
    [InlineData("'beams':[{'kind':'maxGain'},{'thetaDeg':150},{'kind':'maxGain'}],'holdLevel':{'minHz':1.8e9,'maxHz':2.1e9}")]
    [InlineData("'beams':[{'kind':'phaseOnly'},{'kind':'phaseOnly','thetaDeg':150},{'kind':'phaseOnly'}]")]
    public void Each_beam_keeps_its_own_times_and_a_step_allocates_nothing(string beams)
    {
        var plan = Plan(
            $"{{'dwellUs':1e6,'track':{{'command':{{'frequencyHz':2e9,{beams}}},'paths':["
                + $"{{'beam':3,'points':[{Point(10, 0, 0)},{Point(13, 0, 30)}]}},{{'beam':1,'points':[{Point(11, 90, 0)},{Point(12, 100, 0)}]}}]}}}}",
            Setup
        );
        var codes = new ChannelCodes[Setup.Array.Count];
        List<(double, double?, double)> seen = [];
        for (var step = 0; step < plan.Steps.Count; step++)
        {
            var command = plan.StepAt(step).ToCommand();
            seen.Add((command.Beams[0].AzimuthDeg!.Value, command.Beams[1].ThetaDeg, Math.Round(command.Beams[2].ElevationDeg!.Value, 6)));
            plan.Compute(step, codes, TestContext.Current.CancellationToken);
            Assert.Equal(new BeamSolver(Setup.Array, Setup.Solver.Channels).Solve(command).Codes, codes);
        }

        Assert.Equal([(90, 150, 0), (90, 150, 10), (100, 150, 20), (100, 150, 30)], seen);
        Assert.Equal(
            0,
            Allocations.Steady(() =>
            {
                plan.Compute(1, codes, default);
                plan.Compute(2, codes, default);
            })
        );
    }

    [Theory]
    [InlineData($"'paths':[{{'beam':0,'points':{Leg}}}]", "track.paths[0].beam: beams are counted from 1")]
    [InlineData($"'paths':[{{'beam':3,'points':{Leg}}}]", "track.paths[0].beam: there is no beam 3")]
    [InlineData($"'paths':[{{'beam':2,'points':{Leg}}},{{'beam':2,'points':{Leg}}}]", "track.paths[1].beam: beam 2 has a path already")]
    [InlineData("'paths':[{'beam':1,'points':[]}]", "track.paths[0].points: there are 0")]
    [InlineData("'paths':[]", "track.paths: there are none")]
    [InlineData($"'paths':[],'points':{Leg}", "track.paths: the track has points already")]
    public void A_bad_path_is_named(string paths, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<InvalidInputException>(() => Plan($"{{'track':{{'command':{TwoBeams},{paths}}}}}", Setup)).Message
        );

    [Fact]
    public async Task A_table_with_a_beam_column_moves_as_many_beams_and_is_refused_by_its_lines()
    {
        await using var service = await TestService.Start();
        using var folder = new ScratchFolder();
        Task<CliResult> Run(string rows) =>
            CliResult.Of(
                $"scan {folder.Write("passes.csv", $"timeMs,Beam,az,el\n{rows}")} --frequency 2GHz --when-blocked blank "
                    + $"--log {folder.PathOf("log.csv")} --url {service.Api.Url}"
            );

        Assert.Contains("Largest phase jump", (await Run("0,2,180,10\n0,1,90,0\n2,1,90,20\n2,2,180,30\n")).Out);
        var log = await File.ReadAllLinesAsync(folder.PathOf("log.csv"), TestContext.Current.CancellationToken);
        Assert.EndsWith("frequencyHz,blanked,droppedNull,blockedBy,beam2ThetaDeg,beam2PhiDeg,beam2AzimuthDeg,beam2ElevationDeg", log[0]);
        Assert.EndsWith(",80,0,90,10,2000000000,0,0,,70,270,180,20", log[2]);

        Assert.Contains("line 2: beam: beams are counted from 1", (await Run("0,0,1,1\n1,0,2,2\n")).Error);
        Assert.Contains("line 4: this is beam 3, but there is no beam 2", (await Run("0,1,1,1\n1,1,2,2\n0,3,9,9\n1,3,9,9\n")).Error);
        Assert.Contains("line 5: timems: this is not after", (await Run("0,1,1,1\n1,2,2,2\n1,1,9,9\n1,2,9,9\n")).Error);
        Assert.Contains("line 4: beam: there are 1", (await Run("0,1,1,1\n1,1,2,2\n1,2,9,9\n")).Error);
    }
}
