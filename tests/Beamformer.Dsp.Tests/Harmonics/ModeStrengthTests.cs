using Beamformer.Dsp.Harmonics;
using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace Beamformer.Dsp.Tests.Harmonics;

public class ModeStrengthTests
{
    [Fact]
    public void Values_match_the_reference() => Assert.All(ExpectedRows("mode-strength"), row =>
        {
            var (l, betaA, isotropic, raised) = ((int)row[0], row[1], new Complex(row[2], row[3]), new Complex(row[4], row[5]));

            // The raised cosine has no zeros, so it gives both their scale, even where that is 1e-219.
            AssertNear(isotropic, ElementPattern.Isotropic.ModeStrengths(betaA, l)[l], 1e-12 * raised.Magnitude);
            AssertNear(raised, ElementPattern.RaisedCosine.ModeStrengths(betaA, l)[l], 1e-12 * raised.Magnitude);
        });

    [Fact]
    public void Bessel_functions_match_MathNet() =>
        Gen.Select(Uniform(-3, 3.8), Gen.Int[0, 200])
            .ForAll(sample =>
            {
                var (x, values) = (Math.Pow(10, sample.Item1), new double[sample.Item2 + 1]);
                SphericalBessel.Fill(x, values);
                foreach (var (l, value) in values.Index())
                {
                    var expected = SpecialFunctions.SphericalBesselJ(l, x);
                    Assert.Equal(expected, value, 1e-250 + (1e-10 * (l < x ? 1 / x : Math.Abs(expected))));
                }
            });

    [Fact]
    public void Cosine_powers_match_tanh_sinh_quadrature() =>
        Gen.Select(Gen.OneOfConst(0, 0.1, 0.5, 1, 1.5, 2, 7.3, 50), Uniform(0.1, 60), Gen.Int[0, 60])
            .ForAll(
                sample =>
                {
                    var (exponent, betaA, l) = sample;
                    double Part(Func<double, double> wave) =>
                        Enumerable
                            .Range(0, 20)
                            .Sum(panel =>
                                DoubleExponentialTransformation.Integrate(
                                    x => Math.Pow(Math.Abs(x), exponent) * wave(betaA * x) * LegendreP(l, x) / 2,
                                    panel / 20.0,
                                    (panel + 1) / 20.0,
                                    1e-12
                                )
                            );
                    AssertNear(
                        new Complex(Part(Math.Cos), Part(Math.Sin)),
                        ElementPattern.CosinePower(exponent).ModeStrengths(betaA, l)[l],
                        1e-9
                    );
                },
                60
            );

    private static double LegendreP(int l, double x)
    {
        double previous = 0,
            current = 1;
        for (var n = 1; n <= l; n++)
        {
            (previous, current) = (current, ((2 - (1.0 / n)) * x * current) - ((1 - (1.0 / n)) * previous));
        }

        return current;
    }
}
