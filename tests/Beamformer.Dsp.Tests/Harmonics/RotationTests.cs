using Beamformer.Dsp.Harmonics;
using CsCheck;

namespace Beamformer.Dsp.Tests.Harmonics;

public class RotationTests
{
    [Fact]
    public void The_roll_comes_first_then_the_tilt_then_the_turn()
    {
        var x = Direction.FromAngles(90, 0);
        AssertNear(Direction.FromAngles(60, 30), Rotation.FromAngles(60, 30, 77).Axis, 1e-12);
        AssertNear(Direction.FromAngles(150, 30), Rotation.FromAngles(60, 30).Apply(x), 1e-12);
        AssertNear(Direction.FromAngles(90, 120), Rotation.FromAngles(60, 30, 90).Apply(x), 1e-12);
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(7, 200)]
    [InlineData(200, 4)]
    public void A_turned_series_equals_the_series_at_the_direction_turned_back(int degree, int cases) =>
        Gen.Select(AnySeries(degree), AnyRotation, AnyDirection)
            .ForAll(sample => AssertTurns(sample.Item1, sample.Item2, sample.Item3), cases);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    [InlineData(180)]
    public void Degree_200_turns_to_the_poles(double thetaDeg) =>
        Gen.Select(AnySeries(200), AnyDirection)
            .ForAll(sample => AssertTurns(sample.Item1, Rotation.FromAngles(thetaDeg, 50, 20), sample.Item2), 1);

    [Fact]
    public void Rotations_compose() =>
        Gen.Select(AnySeries(9), AnyRotation, AnyRotation)
            .ForAll(sample =>
            {
                var (series, first, second) = sample;
                HarmonicSeries inSteps = series.Rotated(first).Rotated(second),
                    atOnce = series.Rotated(second * first);
                var undone = series.Rotated(first.Inverse * first);
                foreach (var (l, m) in Modes(9))
                {
                    AssertNear(inSteps[l, m], atOnce[l, m], 1e-12);
                    AssertNear(series[l, m], undone[l, m], 1e-12);
                }
            });

    private static void AssertTurns(HarmonicSeries series, Rotation rotation, Direction direction)
    {
        var turned = series.Rotated(rotation);
        foreach (var u in new[] { direction, Direction.FromAngles(0, 0), Direction.FromAngles(180, 0) })
        {
            AssertNear(series.At(rotation.Inverse.Apply(u)), turned.At(u), 1e-11 * (series.MaxDegree + 1));
        }

        Assert.All(Modes(series.MaxDegree).GroupBy(mode => mode.L), degree =>
            Assert.Equal(degree.Sum(mode => series[mode.L, mode.M].Power()), degree.Sum(mode => turned[mode.L, mode.M].Power()), 1e-10)
        );
    }

    private static IEnumerable<(int L, int M)> Modes(int degree) =>
        Enumerable.Range(0, degree + 1).SelectMany(l => Enumerable.Range(-l, (2 * l) + 1).Select(m => (l, m)));

    private static Gen<HarmonicSeries> AnySeries(int degree) =>
        AnyComplex
            .Array[(degree + 1) * (degree + 1)]
            .Select(values =>
            {
                var series = new HarmonicSeries(degree);
                foreach (var ((l, m), value) in Modes(degree).Zip(values))
                {
                    series[l, m] = value;
                }

                return series;
            });
}
