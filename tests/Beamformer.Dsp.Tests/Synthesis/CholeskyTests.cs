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
        var lower = Lower(matrix.ToRowArrays());
        ComplexCholesky.Factorise(lower, _ => { }, TestContext.Current.CancellationToken);
        var factor = Matrix<Complex>.Build.Dense(size, size, (row, column) => column <= row ? lower[row][column] : 0);
        Assert.InRange(((factor * factor.ConjugateTranspose()) - matrix).FrobeniusNorm(), 0, 1e-10);

        foreach (var vectorBits in new[] { 128, 256, 512 })
        {
            // The second panel has a row too.
            var sides = new Vectors.ComplexMatrix(33, size, vectorBits);
            sides.SetRow(32, [.. matrix * expected], 1);
            new FactoredGram(size, (row, column) => lower[row][column], CancellationToken.None).Solve(sides, CancellationToken.None);
            Assert.All(expected.Index(), entry => AssertNear(entry.Item, sides[32, entry.Index], 1e-3));
        }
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
            ComplexCholesky.Factorise(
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
