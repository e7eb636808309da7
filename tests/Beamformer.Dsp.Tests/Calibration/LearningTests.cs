using Beamformer.Dsp.Calibration;

namespace Beamformer.Dsp.Tests.Calibration;

/// <summary>What a few positions learn of an array that is not the configured one.</summary>
public class LearningTests
{
    [Theory]
    [InlineData(CalibrationMethod.Coherent)]
    [InlineData(CalibrationMethod.PowerOnly)]
    public void The_learnt_antennas_deepen_the_true_nulls_and_the_claim_is_near_the_truth(CalibrationMethod method)
    {
        var array = new BuiltArray(1);
        var result = array.FromFourPositions(method);
        var channels = BuiltArray.Solver.Channels.Zip(result.ToChannels(), (channel, gain) => channel with { Calibration = gain });

        var (trueDb, claimedDb) = array.NullsOf(result.ApplyTo(BuiltArray.Solver));
        Assert.Empty(result.Findings);
        Assert.InRange(trueDb, -60, -37);
        Assert.InRange(claimedDb - trueDb, -5, 5);
        Assert.InRange(array.NullsOf(new BeamSolver(BuiltArray.Solver.Array, channels)).TrueDb, trueDb + 5, 0);
    }

    [Fact]
    public void A_ring_of_cables_a_dead_element_and_a_stuck_bit_are_named_and_steered_through()
    {
        var array = new BuiltArray(2)
        {
            AntennaOf = new()
            {
                [3] = 17,
                [17] = 30,
                [30] = 3,
            },
            Dead = [8],
            Sticking = (channel, codes) => channel == 21 ? codes with { PhaseCode = codes.PhaseCode % 128 } : codes,
        };

        var result = array.FromFourPositions();

        Assert.Equal(
            ["Dead 8", "StuckBit 21", "Swapped 3 17 30"],
            result.Findings.Select(finding => $"{finding.Kind} {string.Join(' ', finding.Elements)}").Order()
        );
        Assert.Contains("channel 3 feeds antenna 17", result.Findings.Single(finding => finding.Kind == FindingKind.Swapped).Message);
        Assert.InRange(array.NullsOf(result.ApplyTo(BuiltArray.Solver)).TrueDb, -60, -35);
    }

    [Fact]
    public void A_very_weak_element_gets_a_warning()
    {
        var array = new BuiltArray(2)
        {
            Sticking = (channel, codes) => channel == 6 ? codes with { AttenuationCode = codes.AttenuationCode | 32 } : codes,
        };

        Assert.StartsWith("Elements 6 are over 5 dB weaker than the rest.", Assert.Single(array.FromFourPositions().Warnings));
    }

    [Fact]
    public void A_positioner_that_turns_the_wrong_way_is_a_misfit_and_not_noise()
    {
        var array = new BuiltArray(3) { Placing = told => Direction.FromAngles(told.ThetaDeg, 20 - told.PhiDeg) };

        var error = Assert.Throws<InvalidInputException>(() => array.Survey(1500, [2e9]));

        Assert.Contains("the model of the array does not fit", error.Message);
        Assert.Contains("a positioner's signs", error.Message);
        Assert.DoesNotContain("bandwidth", error.Message);
    }
}
