using Beamformer.Dsp.Commands;

namespace Beamformer.Dsp.Tests.Synthesis;

public class WarningTests
{
    // βa = 2π is a zero of j_0.
    private static readonly AntennaArray Isotropic = new(5, 1) { Element = ElementPattern.Isotropic };

    [Theory]
    [InlineData(1.7e9)]
    [InlineData(2.2e9)]
    public void A_default_beam_in_band_has_none(double frequencyHz) => Assert.Empty(LabArray.Solve(frequencyHz, new Beam()).Warnings);

    [Fact]
    public void Spacing_over_half_a_wavelength()
    {
        Assert.Empty(LabArray.Solve(2.5e9, Pencil(4)).Warnings);
        AssertWarns("0.60 λ, over λ/2, so expect higher sidelobes and grating lobes. It is λ/2 at 2.5 GHz", LabArray.Solve(3e9, Pencil(4)));
    }

    [Fact]
    public void A_Bessel_zero_is_named_and_the_rest_of_the_beam_survives()
    {
        var solution = Isotropic.Solve(OneMetreHz, Pencil(5));
        AssertWarns("falls short at l = 0.", solution);
        Assert.InRange(solution.Field().DirectivityDbi(solution.Aims[0]), 15, 15.6);
    }

    [Fact]
    public void A_weak_mode_is_boosted_or_left_faint()
    {
        AssertWarns("Boosting them costs level", DenseArray.Solve(OneMetreHz, Mode(9, 0)));
        AssertWarns("faint", DenseArray.Solve(Command(OneMetreHz, Mode(9, 0)) with { Compensation = Compensation.None }));
    }

    [Fact]
    public void The_boost_is_the_plain_inverse_up_to_40_dB_and_never_more()
    {
        var strengths = ElementPattern.RaisedCosine.ModeStrengths(Math.Tau, 200);
        var strongest = strengths.Max(strength => strength.Magnitude);
        var gains = new ModeCompensation(DenseArray, Compensation.Exact, OneMetreHz, 200).Gains.ToArray();
        Assert.All(gains, gain => Assert.InRange(gain.Magnitude * strongest, 1e-7, 100));
        Assert.All(strengths.Zip(gains).Where(pair => pair.First.Magnitude > strongest / 100), pair =>
            AssertNear(1, pair.First * pair.Second, 1e-12)
        );
    }

    [Fact]
    public void A_degree_that_the_elements_cannot_resolve() =>
        AssertWarns("Degree 200 is more than 92 elements can resolve", LabArray.Solve(2e9, Pencil(200)));

    [Fact]
    public void The_asymptotic_factor_on_a_small_sphere_but_not_on_a_large_one()
    {
        var command = Command(OneMetreHz, Pencil(4)) with { Compensation = Compensation.Asymptotic };
        AssertWarns("out of step", DenseArray.Solve(command));
        Assert.Empty(new AntennaArray(9, 3.33).Solve(command).Warnings);
    }

    [Fact]
    public void Holding_the_level_over_too_wide_a_range() =>
        AssertWarns("leaves the attenuators little range", LabArray.Solve(Command(2e9, Pencil(5)) with { HoldLevel = new(0.6e9, 2e9) }));

    [Fact]
    public void A_sharp_peak_of_the_weights_between_the_held_ranges_samples() =>
        AssertWarns(
            "under the held level",
            Isotropic.Solve(Command(1.0025 * OneMetreHz, Mode(0, 0)) with { HoldLevel = new(0.985 * OneMetreHz, 1.02 * OneMetreHz) })
        );

    private static void AssertWarns(string words, BeamSolution solution) =>
        Assert.Contains(solution.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
