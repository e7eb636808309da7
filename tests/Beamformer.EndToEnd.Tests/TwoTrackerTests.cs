using static System.FormattableString;

namespace Beamformer.EndToEnd.Tests;

/// <summary>Hamlib's own client on each of two ports, judged by the emulated chips.</summary>
public sealed class TwoTrackerTests
{
    private const string TwoBeams = """
        { "frequencyHz": 2e9, "beams": [{ "kind": "maxGain", "azimuthDeg": 0, "elevationDeg": 45 }, { "kind": "maxGain", "azimuthDeg": 200, "elevationDeg": 50 }] }
        """;

    [Fact]
    public async Task Two_rotctl_clients_move_two_beams_past_a_standing_null_and_below_the_horizon()
    {
        var rotctl = Repository.Program("rotctl");
        using var folder = new ScratchFolder();
        var config = folder.Write("station.json", LabSphere.Config(LabSphere.Ground));
        using var service = RunningProgram.Serve(["--config", config, "--rotctld-port", "0", "--rotctld-port", "0"]);
        using var api = await service.Api();
        string[] ports =
        [
            .. service.Out.Where(line => line.StartsWith("rotctld on ", StringComparison.Ordinal)).Select(line => line[11..]),
        ];
        var sphere = new LabSphere(await api.Get("array"));
        await api.Ok("PUT", "nulls/radar", """{ "azimuthDeg": 60, "elevationDeg": 45 }""");
        await api.Ok("PUT", "beam", TwoBeams);

        (Target First, Target Second)[] moves =
        [
            (new(5, 45, true), new(205, 40, true)),
            (new(60, 45, false), new(210, 35, true)),
            (new(62, 45, false), new(215, -5, false)),
            (new(125, 45, true), new(220, -20, false)),
            (new(130, 45, true), new(280, 40, true)),
            (new(135, -1, false), new(285, 45, true)),
        ];
        foreach (var (first, second) in moves)
        {
            await Task.WhenAll(Move(0, first), Move(1, second));
            var chips = await api.Codes("simulator/elements");
            var status = await api.Get("status");
            Target[] targets = [first, second];
            Assert.Equal("active", (string?)status["state"]);
            Assert.Equal(
                Enumerable.Range(1, 2).Where(beam => !targets[beam - 1].IsLit),
                status["blanked"]?.AsArray().Select(blanked => (int)blanked!["beam"]!) ?? []
            );
            if (!first.IsLit && !second.IsLit)
            {
                Assert.All(chips, chip => Assert.Equal(127, chip.Attenuation));
                continue;
            }

            var peak = sphere.Strongest(chips, 0, 90);
            double LevelDb(Complex field) => 20 * Math.Log10(field.Magnitude / peak);
            Assert.InRange(LevelDb(sphere.Strongest(chips, -90, 0)), -200, -20);
            Assert.InRange(LevelDb(sphere.Field(chips, 60, 45)), -200, -40);
            Assert.All(targets.Where(target => target.IsLit), target =>
                Assert.InRange(LevelDb(sphere.Field(chips, target.AzimuthDeg, target.ElevationDeg)), -3, 0.2)
            );

            // Nothing is left where the first beam was before the null.
            Assert.Equal(first.AzimuthDeg == 5, LevelDb(sphere.Field(chips, 5, 45)) > -9);
        }

        var journal = (await api.Get("journal")).ToJsonString();
        Assert.Contains("beam 1 blanked by standing null", journal);
        Assert.Contains("beam 2 blanked by keep-out zone", journal);

        await api.Ok("POST", "safe");
        await Task.WhenAll(Move(0, new(130, 45, true)), Move(1, new(280, 40, true)));
        Assert.Equal("safe", await api.State());
        Assert.All(await api.Codes("simulator/elements"), chip => Assert.Equal(127, chip.Attenuation));

        async Task Move(int port, Target target)
        {
            string[] position = [Invariant($"{target.AzimuthDeg:0.00}"), Invariant($"{target.ElevationDeg:0.00}")];
            var printed = await RunningProgram.RunOther([
                "env",
                "LC_ALL=C",
                rotctl,
                "-m",
                "2",
                "-r",
                ports[port],
                "--",
                "P",
                .. position,
                "p",
            ]);
            Assert.Equal(position, printed.Where(line => line != ""));
        }
    }

    private sealed record Target(double AzimuthDeg, double ElevationDeg, bool IsLit);
}
