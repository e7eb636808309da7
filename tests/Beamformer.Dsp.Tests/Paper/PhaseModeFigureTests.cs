using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Tests.Paper;

/// <summary>Huang and Tan's Figs. 2 to 4. The expected values come from SciPy, and hold to their last printed digit.</summary>
public class PhaseModeFigureTests
{
    [Theory]
    [InlineData("isotropic", 19, 3.33, -49.9)]
    [InlineData("raisedCosine", 19, 3.33, -52.1)]
    [InlineData("raisedCosine", 9, 1, -60.1)]
    [InlineData("raisedCosine", 9, 2, -45.8)]
    [InlineData("raisedCosine", 9, 4, -30.4)]
    [InlineData("raisedCosine", 5, 1, -45.4)]
    [InlineData("raisedCosine", 5, 2, -31.2)]
    [InlineData("raisedCosine", 5, 4, -1.8)]
    public void Figs_2_and_4_the_array_radiates_the_mode_that_drives_it(
        string element,
        int subdivisions,
        double radiusWavelengths,
        double errorDb
    )
    {
        var array = new AntennaArray(subdivisions, radiusWavelengths) { Element = ElementNamed(element) };
        var grid = array.Solve(Command(OneMetreHz, Mode(3, 2)) with { Compensation = Compensation.None }).IdealField().Sample(120);
        var strength = array.Element.ModeStrengths(array.BetaA(OneMetreHz), 3)[3];
        double error = 0,
            power = 0;
        for (var cell = 0; cell < grid.Rows * grid.Columns; cell++)
        {
            var (row, column) = Math.DivRem(cell, grid.Columns);
            var u = grid.DirectionAt(row, column);
            var ideal = strength * SphericalHarmonics.Y(3, 2, u);
            error += u.SinTheta * (grid[row, column] - ideal).Power();
            power += u.SinTheta * ideal.Power();
        }

        Assert.Equal(errorDb, 10 * Math.Log10(error / power), 0.05);
    }

    [Theory]
    [InlineData(1, 4.493409457909064)]
    [InlineData(3, 6.987932000500520)]
    public void Fig_3_raised_cosine_elements_fill_the_zeros(int l, double firstZeroBetaA)
    {
        Assert.InRange(ElementPattern.Isotropic.ModeStrengths(firstZeroBetaA, l)[l].Magnitude, 0, 1e-14);
        Assert.All(Enumerable.Range(0, 600).Select(i => l + 1 + (0.1 * i)), betaA =>
            Assert.InRange(betaA * ElementPattern.RaisedCosine.ModeStrengths(betaA, l)[l].Magnitude, 0.75, 1.3)
        );
    }
}
