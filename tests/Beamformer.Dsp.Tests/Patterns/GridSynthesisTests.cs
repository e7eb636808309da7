using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Tests.Elements;

namespace Beamformer.Dsp.Tests.Patterns;

public class GridSynthesisTests
{
    /// <summary>The two radii give an odd and an even number of orders, and 492 elements take two chunks.</summary>
    [Theory]
    [InlineData(2, 1.0)]
    [InlineData(3, 1.1)]
    [InlineData(16, 1.0)]
    [InlineData(19, 1.1)]
    public void A_grid_of_any_size_is_the_direct_sum_at_every_width(int thetaSteps, double radiusM)
    {
        var array = new AntennaArray(7, radiusM);
        foreach (var bits in new[] { 128, 256, 512 })
        {
            var field = new FarField(array, OneMetreHz, Weights(array, 1)) { VectorBits = bits };
            var grid = field.Sample(thetaSteps);
            for (var cell = 0; cell < grid.Rows * grid.Columns; cell++)
            {
                var (row, column) = Math.DivRem(cell, grid.Columns);
                AssertNear(field.At(grid.DirectionAt(row, column)), grid[row, column], 1e-8);
            }
        }
    }

    [Fact]
    public void Kept_responses_give_each_beam_and_frequency_its_own_power_and_grid()
    {
        var array = ResponseCases.ArrayOf("shared coupled learnt");
        foreach (var (frequencyHz, twist) in new[] { (1.9e9, 1), (1.9e9, 2), (1.91e9, 2) })
        {
            var field = new FarField(array, frequencyHz, Weights(array, twist), polarization: Polarization.Rhcp);
            var meanPower = SphereQuadrature
                .For(30)
                .Sum(node => node.Weight * (field.At(node.Direction).Power() + field.CrossPolarAt(node.Direction).Power()));
            Assert.Equal(1, field.MeanPower / meanPower, 1e-4);
            AssertNear(field.At(Direction.FromAngles(60, 90)), field.Sample(6)[2, 3], 1e-12);
        }
    }

    private static IEnumerable<Complex> Weights(AntennaArray array, int twist) =>
        Enumerable.Range(0, array.Count).Select(element => Complex.FromPolarCoordinates(1, twist * element * element));
}
