using Beamformer.Dsp.Patterns;
using CsCheck;
using MathNet.Numerics.Integration;

namespace Beamformer.Dsp.Tests.Patterns;

public class FarFieldTests
{
    [Theory]
    [InlineData("isotropic", 0)]
    [InlineData("raisedCosine", 0)]
    [InlineData("cos^1.5", 1.5)]
    public void The_field_is_equation_22(string element, double exponent) =>
        Gen.Select(AnyCase(element), AnyDirection)
            .ForAll(sample =>
            {
                var ((array, weights), u) = sample;
                var sum = Complex.Zero;
                foreach (var (position, weight) in array.PositionsM.Zip(weights))
                {
                    var cosine = position.Dot(u.Unit) / array.RadiusM;
                    var gain = element switch
                    {
                        "isotropic" => 1,
                        "raisedCosine" => 1 + cosine,
                        _ => Math.Pow(Math.Max(cosine, 0), exponent),
                    };
                    sum += weight * Complex.FromPolarCoordinates(gain, Math.Tau * position.Dot(u.Unit));
                }

                AssertNear(sum / array.Count, new FarField(array, OneMetreHz, weights, fullDriveWeight: 3).At(u), 1e-13);
            });

    // A cosine power's corner at the horizon makes its series converge slowly: the lower the exponent, the slower.
    [Theory]
    [InlineData("isotropic", 1e-6)]
    [InlineData("raisedCosine", 1e-6)]
    [InlineData("cos^2", 1e-3)]
    [InlineData("cos^50", 1e-6)]
    [InlineData("cos^1", 2e-2)]
    public void The_grid_equals_the_direct_sum(string element, double shareOfRms) =>
        Gen.Select(AnyCase(element), Gen.Int[2, 15])
            .ForAll(
                sample =>
                {
                    var ((array, weights), steps) = sample;
                    var field = new FarField(array, OneMetreHz, weights, fullDriveWeight: 3);
                    var grid = field.Sample(steps);
                    Assert.Equal((steps + 1, 2 * steps), (grid.Rows, grid.Columns));
                    for (var cell = 0; cell < grid.Rows * grid.Columns; cell++)
                    {
                        var (row, column) = Math.DivRem(cell, grid.Columns);
                        AssertNear(field.At(grid.DirectionAt(row, column)), grid[row, column], shareOfRms * 3 * Math.Sqrt(field.MeanPower));
                        Assert.Equal(
                            Db(grid[row, column].Magnitude / field.At(Direction.FromAngles(71, 13)).Magnitude),
                            grid.DirectivityDbi(row, column) - field.DirectivityDbi(Direction.FromAngles(71, 13)),
                            1e-9
                        );
                    }
                },
                20
            );

    [Theory]
    [InlineData("isotropic", 1e-6)]
    [InlineData("raisedCosine", 1e-6)]
    [InlineData("cos^2", 1e-3)]
    [InlineData("cos^0.5", 0.01)]
    [InlineData("cos^0", 0.05)]
    public void Directivity_equals_the_integrated_direct_sum(string element, double toleranceDb) =>
        AnyCase(element)
            .ForAll(
                sample =>
                {
                    var field = new FarField(sample.Array, OneMetreHz, sample.Weights);
                    var meanPower =
                        GaussLegendreRule.Integrate(
                            z =>
                                Enumerable
                                    .Range(0, 193)
                                    .Average(k =>
                                        field.At(Direction.FromAngles(double.RadiansToDegrees(Math.Acos(z)), 360.0 * k / 193)).Power()
                                    ),
                            -1,
                            1,
                            96
                        ) / 2;
                    var u = Direction.FromAngles(71, 13);
                    Assert.Equal(10 * Math.Log10(field.At(u).Power() / meanPower), field.DirectivityDbi(u), toleranceDb);
                },
                4
            );

    private static Gen<(AntennaArray Array, Complex[] Weights)> AnyCase(string element) =>
        Gen.Select(Uniform(0.05, 3), AnyComplex.Array[42], (radiusM, weights) =>
            (new AntennaArray(2, radiusM) { Element = ElementNamed(element) }, weights)
        );
}
