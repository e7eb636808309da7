using Beamformer.Dsp.Calibration;

namespace Beamformer.Dsp.Tests.Calibration;

public class SurveyorTests
{
    [Fact]
    public void A_band_has_deep_nulls_at_its_frequencies_and_between_them()
    {
        var array = new BuiltArray(1)
        {
            AntennaOf = new() { [10] = 11, [11] = 10 },
        };

        var result = array.Survey(4800, [1.95e9, 2.05e9]);

        Assert.Equal([10, 11], Assert.Single(result.Findings).Elements);
        Assert.Empty(result.Warnings);
        foreach (var frequencyHz in new[] { 1.95e9, 2e9, 2.05e9 })
        {
            var (trueDb, claimedDb) = array.NullsOf(result.ApplyTo(BuiltArray.Solver), frequencyHz);
            Assert.InRange(trueDb, -80, -52);
            Assert.InRange(claimedDb - trueDb, -5, 5);
        }
    }

    [Fact]
    public void Faults_of_every_kind_are_named_together_beside_a_disabled_element()
    {
        var array = new BuiltArray(2)
        {
            Dead = [4],
            Sticking = (channel, codes) =>
                channel switch
                {
                    9 => codes with { PhaseCode = codes.PhaseCode % 128 },
                    15 => codes with { PhaseCode = codes.PhaseCode & ~16 },
                    22 => codes with { AttenuationCode = codes.AttenuationCode & ~16 },
                    33 => codes with { PhaseCode = (256 - codes.PhaseCode) % 256 },
                    _ => codes,
                },
        };

        var result = array.Survey(2400, [2e9], disabled: 40);

        Assert.Equal(
            ["Dead 4", "StuckBit 15 phase 4", "StuckBit 22 attenuation 4", "StuckBit 9 phase 7", "WrongSign 33"],
            result
                .Findings.Select(finding => $"{finding.Kind} {Assert.Single(finding.Elements)} {finding.Part} {finding.Bit}".Trim())
                .Order()
        );
    }

    [Fact]
    public void Stuck_light_bits_are_steered_round()
    {
        var array = new BuiltArray(3)
        {
            Sticking = (channel, codes) => channel % 14 == 0 ? codes with { PhaseCode = codes.PhaseCode & ~32 } : codes,
        };

        var result = array.Survey(2400, [2e9]);

        Assert.Equal([0, 14, 28], Assert.Single(result.Findings).Elements);
        Assert.InRange(array.NullsOf(result.ApplyTo(BuiltArray.Solver)).TrueDb, -80, -50);
    }

    [Fact]
    public void A_loose_connector_is_named_and_more_readings_are_not_advised()
    {
        var result = new BuiltArray(4) { Loose = 12, Noise = 0 }.Survey(1500, [2e9]);

        Assert.Empty(result.Findings);
        Assert.StartsWith(
            "Elements 12 fit the model far worse than the rest, and more readings will not help.",
            Assert.Single(result.Warnings)
        );
    }

    [Fact]
    public void A_turntables_survey_claims_no_more_than_it_gives_away_from_its_circle()
    {
        var array = new BuiltArray(5) { Reach = wanted => new SurveyPlacing(90, Math.Round(wanted.PhiDeg) % 360) };

        var solver = array.Survey(1800, [2e9]).ApplyTo(BuiltArray.Solver);

        var (trueDb, claimedDb) = array.NullsOf(solver);
        Assert.InRange(claimedDb - trueDb, -3, 5);
        Assert.Contains("only part of the sphere", solver.Solve(Command(2e9, Pencil(3))).Expected(Direction.FromAngles(60, 30)).Basis);
    }

    [Fact]
    public void An_element_that_was_disabled_gets_no_weight_and_its_leakage_is_expected()
    {
        var array = new BuiltArray(6);

        var solver = array.Survey(2400, [2e9], disabled: [7, 20]).ApplyTo(BuiltArray.Solver);

        var weights = solver.Solve(Command(2e9, Pencil(3))).Weights;
        Assert.Equal([7, 20], Enumerable.Range(0, BuiltArray.Count).Where(element => weights[element] == 0));
        var (trueDb, claimedDb) = array.NullsOf(solver);
        Assert.InRange(trueDb, -80, -48);
        Assert.InRange(claimedDb - trueDb, -3, 3);
    }

    [Fact]
    public void The_leakage_of_an_element_with_a_stuck_half_turn_is_expected()
    {
        var array = new BuiltArray(7)
        {
            Sticking = (channel, codes) => channel % 14 == 0 ? codes with { PhaseCode = codes.PhaseCode % 128 } : codes,
        };

        var (trueDb, claimedDb) = array.NullsOf(array.Survey(2400, [2e9]).ApplyTo(BuiltArray.Solver));

        Assert.InRange(claimedDb - trueDb, -3, 3);
    }

    [Fact]
    public void A_wall_straight_behind_the_array_is_not_taken_for_a_back_lobe()
    {
        var array = new BuiltArray(8) { RearEcho = 0.04 };

        var (trueDb, claimedDb) = array.NullsOf(array.Survey(2400, [2e9]).ApplyTo(BuiltArray.Solver));

        Assert.InRange(trueDb, -80, -52);
        Assert.InRange(claimedDb - trueDb, -5, 5);
    }

    [Theory]
    [InlineData(16, 16)]
    [InlineData(46, 48)]
    [InlineData(96, 96)]
    [InlineData(166, 168)]
    [InlineData(256, 256)]
    public void The_patterns_are_orthogonal(int leastOrder, int order)
    {
        var patterns = new Hadamard(leastOrder);
        var all = Enumerable.Range(0, patterns.Order).ToArray();

        Assert.Equal(order, patterns.Order);
        Assert.All(all, column =>
            Assert.All(all[..column], other =>
                Assert.Equal(order / 2, all.Count(row => patterns.IsNegative(row, column) == patterns.IsNegative(row, other)))
            )
        );
    }
}
