using Beamformer.Dsp.Design;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Design;

public class ArrayAssessorTests
{
    private static readonly FrequencyBand Band = new(1.7e9, 2.2e9);
    private static readonly AntennaArray Lab = new(3, 0.15) { Band = Band };
    private static readonly AssessmentSettings Quick = new()
    {
        StepDeg = 45,
        Frequencies = 2,
        Trials = 20,
    };

    [Fact]
    public void The_map_of_a_tilted_dome_with_disabled_elements_is_the_worst_of_a_plain_sum()
    {
        var dome = new AntennaArray(ArrayLayout.Geodesic(3, 0.15).ToDome(100))
        {
            Band = Band,
            Disabled = [3, 17],
            Mounting = new Mounting { PitchDeg = 20 },
        };
        var solver = new BeamSolver(dome);
        var coverage = Assess(solver, Quick with { MinElevationDeg = 10 }).Coverage;
        double PlainDbi(double frequencyHz, Direction aim) => new PlainSum(solver, PlainSum.Pencil(frequencyHz, aim)).DirectivityDbi(aim);

        foreach (var (row, cells) in coverage.MapDbi.Index())
        {
            foreach (var (column, levelDbi) in cells.Index())
            {
                var aim = Direction.FromAngles(45 * row, 45 * column);
                Assert.Equal(dome.Mounting.ToAzimuthElevation(aim).ElevationDeg >= 10, levelDbi is not null);
                if (levelDbi is not null)
                {
                    Assert.Equal(Math.Min(PlainDbi(Band.MinHz, aim), PlainDbi(Band.MaxHz, aim)), levelDbi.Value, 0.01);
                }
            }
        }

        var worstAim = Direction.FromAngles(coverage.WorstThetaDeg, coverage.WorstPhiDeg);
        Assert.Equal(10, dome.Mounting.ToAzimuthElevation(worstAim).ElevationDeg, 0.01);
        Assert.Equal(PlainDbi(coverage.WorstFrequencyHz, worstAim), coverage.WorstDbi, 0.02);
    }

    [Theory]
    [InlineData(BeamKind.Pencil)]
    [InlineData(BeamKind.MaxGain)]
    [InlineData(BeamKind.Difference)]
    public void Patches_have_the_figures_that_their_far_field_gives(BeamKind kind)
    {
        var patches = new AntennaArray(2, 0.1) { Band = Band, Element = ElementPattern.Patch(PatchPolarization.Lhcp) };
        var solver = new BeamSolver(patches);
        var beam = new Beam
        {
            Kind = kind,
            ThetaDeg = 90,
            PhiDeg = 90,
        };
        var command = new BeamCommand { FrequencyHz = 2e9, Beams = [beam] };
        var assessment = Assess(solver, Quick with { Command = command, StepDeg = 90, Frequencies = 1 });
        var solution = solver.Solve(command);
        var figures = solution.Field().Figures(solution.Aims);
        Assert.Equal(figures.DirectivityDbi, assessment.OwnParts.DirectivityDbi, 0.02);
        Assert.Equal(figures.DirectivityDbi, assessment.Coverage.MapDbi[1][1]!.Value, 0.1);
        if (kind == BeamKind.Difference)
        {
            Assert.InRange(assessment.OwnParts.SidelobeDb!.Value, -30, -6);
        }
        else
        {
            Assert.Equal(figures.SidelobeDb!.Value, assessment.OwnParts.SidelobeDb!.Value, 0.1);
        }
    }

    [Fact]
    public void A_panel_has_its_pitches_as_spacing_and_nothing_behind_it()
    {
        Vector3D[] positionsM =
        [
            .. from x in new[] { -0.1, -0.04, 0.03, 0.11 } from y in new[] { -0.09, 0, 0.09 } select new Vector3D(x, y, 0),
        ];
        var layout = ArrayLayout.Of(positionsM, [.. positionsM.Select(_ => Direction.FromAngles(0, 0))]);
        var solver = new BeamSolver(new AntennaArray(layout) { Band = Band, Element = ElementPattern.CosinePower(1) });
        var settings = Quick with { Beam = new Beam { Kind = BeamKind.MaxGain } };
        var assessment = Assess(solver, settings);
        Assert.Equal(0.06 * 1.7e9 / 299_792_458, assessment.Spacing!.LeastWavelengths, 1e-4);
        Assert.Equal(0.08 * 2.2e9 / 299_792_458, assessment.Spacing.GreatestWavelengths, 1e-4);
        Assert.Equal(0, assessment.Coverage.MinElevationDeg);
        Assert.Equal(-150, Assess(solver, settings with { MinElevationDeg = -90 }).Coverage.MapDbi[4][0]);
    }

    [Fact]
    public void The_cost_of_bits_is_what_an_array_with_such_parts_gives()
    {
        var assessment = Assess(new BeamSolver(Lab), Quick);
        void AssertSame(BitCost cost, int phaseStates, int lossStates)
        {
            var solution = SolverWith(phaseStates, lossStates).Solve(assessment.Command);
            var figures = solution.Field().Figures(solution.Aims);
            Assert.Equal(solution.Field().DirectivityDbi(solution.Aims[0]), cost.DirectivityDbi, 0.02);
            Assert.Equal(figures.SidelobeDb!.Value, cost.SidelobeDb!.Value, 0.1);
            Assert.Equal(assessment.Unquantised.DirectivityDbi - cost.DirectivityDbi, cost.LossDb, 0.002);
        }

        AssertSame(assessment.PhaseBits.Single(cost => cost.Bits == 3), phaseStates: 8, lossStates: 4096);
        AssertSame(assessment.AttenuatorBits.Single(cost => cost.Bits == 2), phaseStates: 4096, lossStates: 4);
    }

    [Fact]
    public void A_null_fills_as_the_closed_form_for_small_errors_says()
    {
        var solver = new BeamSolver(Lab);
        var aim = Direction.FromAngles(60, 30);
        var command = PlainSum.Pencil(2e9, aim) with { Nulls = [new PatternNull { ThetaDeg = 110, PhiDeg = 90 }] };
        var estimate = Assert.Single(Assess(solver, Quick with { Command = command, DeadPercent = 0, Trials = 2000 }).Yields);

        // What is left is a complex Gaussian, so its power is exponential.
        var sum = new PlainSum(solver, command);
        var variance = Math.Pow(double.DegreesToRadians(5), 2) + Math.Pow(0.5 * Math.Log(10) / 20, 2);
        var mean = variance * sum.Shares(Direction.FromAngles(110, 90)).Sum(share => Math.Pow(share.Magnitude, 2)) / sum.Power(aim);
        var found = Assert.Single(estimate.Nulls);
        Assert.Equal(10 * Math.Log10(mean * Math.Log(2)), found.DepthDb, 0.4);
        Assert.Equal(10 * Math.Log10(mean * Math.Log(10)), found.DepthP90Db, 0.4);
        Assert.InRange(found.ModelDepthDb, -300, -60);
    }

    /// <summary>The expected yields are from 2000 trials in NumPy at the same aim. The tolerances are three standard errors.</summary>
    [Fact]
    public void A_Chebyshev_beam_has_the_yields_of_an_independent_trial()
    {
        var beam = new Beam
        {
            Order = 5,
            Taper = Taper.Chebyshev,
            SidelobeDb = -25,
        };
        var settings = Quick with
        {
            Command = new BeamCommand { FrequencyHz = 2e9, Beams = [beam] },
            SidelobeLimitDb = -20,
            Trials = 1000,
        };
        var solver = SolverWith(phaseStates: 64, lossStates: 128);
        var matched = Assess(solver, settings).Yields;
        var loose = Assess(solver, settings with { PhaseErrorDeg = 10, GainErrorDb = 1, DeadPercent = 0 }).Yields;
        Assert.Equal(98, matched[0].YieldPercent, 1.5);
        Assert.Equal(70.5, matched[1].YieldPercent, 5.0);
        Assert.Equal(39, loose[0].YieldPercent, 5.0);
    }

    [Fact]
    public void The_seed_fixes_the_result_and_no_errors_lose_nothing()
    {
        var solver = new BeamSolver(Lab);
        IReadOnlyList<double> SidelobesDb(int seed) => Assess(solver, Quick with { Seed = seed }).Yields[1].SidelobePercentilesDb;
        Assert.Equal(SidelobesDb(7), SidelobesDb(7));
        Assert.NotEqual(SidelobesDb(7), SidelobesDb(8));

        var perfect = Assess(solver, Quick with { PhaseErrorDeg = 0, GainErrorDb = 0, DeadPercent = 0, LossLimitDb = 0 });
        Assert.Equal(100, perfect.Yields[0].YieldPercent);
        Assert.All(perfect.Yields[0].SidelobePercentilesDb, levelDb => Assert.Equal(perfect.OwnParts.SidelobeDb, levelDb));
    }

    [Fact]
    public void Progress_rises_to_one_and_any_stage_can_be_cancelled()
    {
        var solver = new BeamSolver(Lab);
        var fractions = new List<double>();
        ArrayAssessor.Assess(
            solver,
            Quick,
            progress => fractions.Add(Math.Round(progress.Fraction, 9)),
            TestContext.Current.CancellationToken
        );
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal(1, fractions[^1]);

        foreach (var stopAt in new[] { 0.1, 0.62, 0.9 })
        {
            using var stop = new CancellationTokenSource();
            void Report(DesignProgress progress)
            {
                Assert.False(stop.IsCancellationRequested);
                if (progress.Fraction > stopAt)
                {
                    stop.Cancel();
                }
            }

            Assert.Throws<OperationCanceledException>(() => ArrayAssessor.Assess(solver, Quick, Report, stop.Token));
        }
    }

    private static BeamSolver SolverWith(int phaseStates, int lossStates)
    {
        var channel = new Channel(
            StateTable.PhaseSteps(phaseStates, -360.0 / phaseStates),
            StateTable.LossSteps(lossStates, 32.0 / lossStates)
        );
        return new BeamSolver(Lab, Enumerable.Repeat(channel, Lab.Count));
    }

    private static Assessment Assess(BeamSolver solver, AssessmentSettings settings) =>
        ArrayAssessor.Assess(solver, settings, cancellation: TestContext.Current.CancellationToken);
}
