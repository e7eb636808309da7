using Beamformer.Dsp.Modes;

namespace Beamformer.Dsp.Tests.Modes;

/// <summary>The expected values come from SciPy: the field summed over the elements, and integrated over the sphere.</summary>
public class DrivenModeTests
{
    [Theory]
    [InlineData("isotropic", 19, 3.33, -49.9)]
    [InlineData("raisedCosine", 19, 3.33, -52.1)]
    [InlineData("raisedCosine", 9, 1, -60.1)]
    [InlineData("raisedCosine", 9, 4, -30.4)]
    [InlineData("raisedCosine", 5, 2, -31.2)]
    [InlineData("raisedCosine", 5, 4, -1.8)]
    public void The_errors_are_those_of_the_papers_figures(string element, int subdivisions, double radiusWavelengths, double errorDb)
    {
        var mode = new DrivenMode(new AntennaArray(subdivisions, 1) { Element = ElementNamed(element) }, 3, 2);

        // A low frequency first, so that what it keeps is too short for the next.
        mode.At(0.1 * OneMetreHz);
        Assert.Equal(errorDb, mode.At(radiusWavelengths * OneMetreHz).ErrorDb, 0.051);
    }

    [Theory]
    [InlineData("whole", 0.1389949, -0.0988115, 0.1705580, -36.320)]
    [InlineData("disabled", 0.1338043, -0.0951214, 0.1660406, -16.459)]
    [InlineData("dome", 0.1389949, -0.0988115, 0.2329302, -0.616)]
    [InlineData("stretched", 0.1088627, 0.0106840, 0.1176670, -8.037)]
    public void Any_array_has_a_strength_and_an_error(string shape, double re, double im, double amplitude, double errorDb)
    {
        var whole = new AntennaArray(3, 1);
        var array = shape switch
        {
            "disabled" => whole.WithDisabled([7, 20, 33]),
            "dome" => new AntennaArray(whole.Layout.ToDome(90)),
            "stretched" => new AntennaArray([.. whole.PositionsM.Select(position => position with { Z = 1.5 * position.Z })]),
            _ => whole,
        };
        var radiation = new DrivenMode(array, 3, 2).At(OneMetreHz);
        AssertNear(new Complex(re, im), radiation.Strength, 2e-7);
        Assert.Equal(amplitude, radiation.Amplitude, 2e-7);
        Assert.Equal(errorDb, radiation.ErrorDb, 0.001);
    }

    [Fact]
    public void A_dense_sphere_has_the_mode_strengths_of_a_continuous_one()
    {
        var sphere = new AntennaArray(30, 1);
        var rows = ExpectedRows("mode-strength").Where(row => row[0] <= 10 && row[1] < 25).ToArray();
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var expected = new Complex(row[4], row[5]);
            var mode = new DrivenMode(sphere, (int)row[0], -(int)row[0] / 2);
            AssertNear(expected, mode.At(row[1] / Math.Tau * OneMetreHz).Strength, 0.003 * expected.Magnitude);
        }
    }

    [Fact]
    public void A_ring_that_lies_on_a_modes_zero_says_so()
    {
        var ring = new AntennaArray([.. Enumerable.Range(0, 12).Select(element => Direction.FromAngles(90, 30 * element).Unit)]);
        AssertRefused("m", "zero of this mode", () => new DrivenMode(ring, 3, 2).At(OneMetreHz));
        var sweep = new ModeSweep(ring, new FrequencyBand(OneMetreHz, OneMetreHz), 3, 2, CancellationToken.None);
        Assert.Empty(sweep.Own);
        Assert.Contains(sweep.Notes, note => note.Contains("zero of this mode", StringComparison.Ordinal));
    }

    [Fact]
    public void Bad_modes_and_frequencies_are_refused()
    {
        AssertRefused("m", "cannot exceed l", () => new DrivenMode(LabArray, 2, 3));
        AssertRefused("frequencyHz", "not positive", () => new DrivenMode(LabArray, 3, 2).At(0));
        AssertRefused("frequencyHz", "limited to 64", () => new DrivenMode(LabArray, 3, 2).At(200e9));
    }
}
