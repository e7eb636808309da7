using Beamformer.Dsp.Fitting;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Tests.Synthesis;

public class CholeskyTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(67)]
    public void A_real_system_is_solved(int size)
    {
        var root = Matrix<double>.Build.Random(size, size + 3, seed: 1);
        var matrix = root * root.Transpose();
        var expected = Matrix<double>.Build.Random(size, 1, seed: 2).Column(0);
        var values = (matrix * expected).ToArray();
        new RealCholesky(Lower(matrix.ToRowArrays()), _ => { }, TestContext.Current.CancellationToken).Solve(values);
        Assert.All(expected.Zip(values), pair => AssertNear(pair.First, pair.Second, 1e-10));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(67)]
    public void A_complex_system_is_solved(int size)
    {
        var root = Matrix<Complex>.Build.Random(size, size + 3, seed: 1);
        var matrix = root * root.ConjugateTranspose();
        var expected = Matrix<Complex>.Build.Random(size, 1, seed: 2).Column(0);
        var factor = new ComplexCholesky(Lower(matrix.ToRowArrays()), _ => { }, TestContext.Current.CancellationToken);
        Assert.All(expected.Zip(factor.Solve([.. matrix * expected])), pair => AssertNear(pair.First, pair.Second, 1e-10));
    }

    [Fact]
    public void A_matrix_that_is_not_positive_definite_is_refused()
    {
        Assert.Throws<ArgumentException>(() =>
            new RealCholesky(
                [
                    [1],
                    [2, 1],
                ],
                _ => { },
                TestContext.Current.CancellationToken
            )
        );
        Assert.Throws<ArgumentException>(() =>
            new ComplexCholesky(
                [
                    [1],
                    [2, 1],
                ],
                _ => { },
                TestContext.Current.CancellationToken
            )
        );
    }

    private static T[][] Lower<T>(T[][] rows) => [.. rows.Select((row, index) => row[..(index + 1)])];
}
