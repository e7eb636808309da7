namespace Beamformer.Dsp.Tests.Synthesis;

public class NullTests
{
    private static PatternNull At(double thetaDeg, double phiDeg) => new() { ThetaDeg = thetaDeg, PhiDeg = phiDeg };

    private static Direction Anywhere(Random random) =>
        Direction.FromAngles(double.RadiansToDegrees(Math.Acos((2 * random.NextDouble()) - 1)), 360 * random.NextDouble());

    [Fact]
    public void Three_nulls_survive_six_bit_phase_at_little_cost()
    {
        var (solver, random) = (new BeamSolver(LabArray, Enumerable.Repeat(IdealChannel(64), 92)), new Random(1));
        var (depthsDb, lossesDb) = (new List<double>(), new List<double>());
        for (var trial = 0; trial < 300; trial++)
        {
            var aim = Anywhere(random);
            var nulls = Enumerable
                .Range(0, 100)
                .Select(_ => Anywhere(random))
                .Where(direction => direction.AngleToDeg(aim) > 35)
                .Take(3)
                .ToArray();
            var solution = solver.Solve(
                Command(2e9, MaxGain(aim.ThetaDeg, aim.PhiDeg)) with
                {
                    Nulls = [.. nulls.Select(at => At(at.ThetaDeg, at.PhiDeg))],
                }
            );
            var (field, ideal) = (solution.Field(), solution.IdealField());
            var rounded = solution.FieldOf(
                solver.DrivesOf(
                    solver
                        .QuantizerAt(2e9, TestContext.Current.CancellationToken)
                        .Nearest(solution.Weights.AsSpan(), solution.FullDriveWeight, TestContext.Current.CancellationToken),
                    2e9
                ),
                2e9
            );
            AssertNear(1, ideal.At(aim), 1e-9);
            Assert.All(nulls, at => AssertNear(0, ideal.At(at), 1e-9));
            depthsDb.Add(nulls.Max(at => Db(field.At(at).Magnitude / field.At(aim).Magnitude)));
            lossesDb.Add(Math.Max(rounded.DirectivityDbi(aim) - field.DirectivityDbi(aim), rounded.LevelDb(aim) - field.LevelDb(aim)));
            Assert.Equal(depthsDb[^1], solution.NullDepthsDb(aim).Max(), 1e-3);
        }

        depthsDb.Sort();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"median {depthsDb[150]:0.0} dB, worst {depthsDb[^1]:0.0} dB, most gain lost {lossesDb.Max():0.000} dB"
        );
        Assert.InRange(depthsDb[150], -300, -85);
        Assert.InRange(depthsDb[^1], -300, -70);
        Assert.InRange(lossesDb.Max(), -1, 0.2);
    }

    [Theory]
    [InlineData(BeamKind.MaxGain)]
    [InlineData(BeamKind.Pencil)]
    public void A_null_20_percent_wide_holds_across_its_band(BeamKind kind)
    {
        var (solver, random, worstDb) = (new BeamSolver(new AntennaArray(5, 0.3)), new Random(2), -300.0);
        for (var trial = 0; trial < 10; trial++)
        {
            var (aim, at) = (
                Direction.FromAngles(60, 30),
                Direction.FromAngles(60, 30).Moved(35 + (145 * random.NextDouble()), 360 * random.NextDouble())
            );
            var solution = solver.Solve(
                Command(
                    2e9,
                    new Beam
                    {
                        Kind = kind,
                        ThetaDeg = 60,
                        PhiDeg = 30,
                    }
                ) with
                {
                    Nulls = [At(at.ThetaDeg, at.PhiDeg) with { BandwidthHz = 4e8 }],
                }
            );
            worstDb = Math.Max(
                worstDb,
                Enumerable
                    .Range(0, 81)
                    .Select(step => solution.FieldAt(1.8e9 + (5e6 * step)))
                    .Max(field => Db(field.At(at).Magnitude / field.At(aim).Magnitude))
            );
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{kind}: worst {worstDb:0.0} dB");
        Assert.InRange(worstDb, -300, -50);
    }

    [Fact]
    public void A_sector_is_quiet_all_over_even_with_disabled_elements()
    {
        var solution = new AntennaArray(5, 0.3) { Disabled = [3, 100] }.Solve(
            Command(2e9, Pencil(8)) with
            {
                Nulls = [At(120, 100) with { WidthDeg = 20 }],
            }
        );
        var (field, random) = (solution.Field(), new Random(3));
        var peak = field.At(Direction.FromAngles(60, 30)).Magnitude;
        var worstDb = Enumerable
            .Range(0, 500)
            .Max(_ =>
                Db(
                    field.At(Direction.FromAngles(120, 100).Moved(10 * Math.Sqrt(random.NextDouble()), 360 * random.NextDouble())).Magnitude
                        / peak
                )
            );
        Assert.InRange(worstDb, -300, -55);
        Assert.Equal(worstDb, solution.NullDepthsDb(Direction.FromAngles(60, 30))[0], 2.0);
        Assert.Equal(new(0, 127), solution.Codes[100]);
    }

    [Fact]
    public void Nulls_that_cannot_be_placed_get_a_clear_answer()
    {
        var random = new Random(4);
        BeamSolution With(params PatternNull[] nulls) => LabArray.Solve(Command(2e9, Pencil(5)) with { Nulls = nulls });

        AssertRefused("nulls[1]", "inside the main beam", () => With(At(120, 30), At(65, 30)));
        AssertRefused("nulls[0]", "inside the main beam", () => With(At(100, 30) with { WidthDeg = 70 }));
        AssertRefused("nulls", "more than the array can place", () =>
            With([.. Enumerable.Range(0, 60).Select(_ => At(90 + (90 * random.NextDouble()), 360 * random.NextDouble()))])
        );
        AssertRefused("nulls[0]", "no direction", () => With(new PatternNull()));
        Assert.Contains(With(At(78, 30)).Warnings, warning => warning.Contains("The nulls cost the beam"));
    }

    [Fact]
    public void A_steerer_gives_the_same_nulled_codes_when_the_beam_is_moved()
    {
        var solver = new BeamSolver(LabArray);
        var command = Command(2e9, MaxGain(10, 0)) with { Nulls = [At(150, 20)] };
        var codes = new Dsp.Quantization.ChannelCodes[92];
        solver.CreateSteerer().Steer(command, 1.9e9, Aim.FromAngles(40, 50), codes);
        Assert.Equal(solver.Solve(command with { FrequencyHz = 1.9e9, Beams = [MaxGain(40, 50)] }).Codes, codes);
    }
}
