using Beamformer.Dsp.Harmonics;
using CsCheck;

namespace Beamformer.Dsp.Tests.Harmonics;

public class SphericalHarmonicsTests
{
    [Fact]
    public void Values_match_the_reference() => Assert.All(ExpectedRows("harmonics"), row =>
        {
            var (l, m, direction, expected) = ((int)row[0], (int)row[1], Direction.FromAngles(row[2], row[3]), new Complex(row[4], row[5]));
            var tolerance = 1e-13 + (1e-11 * expected.Magnitude);
            AssertNear(expected, SphericalHarmonics.Y(l, m, direction), tolerance);
            AssertNear(expected, new HarmonicSeries(l) { [l, m] = 1 }.At(direction), tolerance);
        });

    [Theory]
    [InlineData(86, 86, 90, 0.91451)] // Unnormalised recurrences overflow from here.
    [InlineData(86, 86, 0, 0)]
    [InlineData(1, 1, 180, 0)]
    [InlineData(1, 0, 180, -0.488603)]
    [InlineData(1, 1, 90, -0.345494)] // The Condon–Shortley phase.
    public void Cases_that_other_libraries_got_wrong(int l, int m, double thetaDeg, double expected) =>
        AssertNear(expected, SphericalHarmonics.Y(l, m, Direction.FromAngles(thetaDeg, 0)), 5e-6);

    [Fact]
    public void A_degree_has_the_same_power_in_every_direction() =>
        Gen.Select(Gen.Int[0, 200], AnyDirection)
            .ForAll(sample =>
            {
                var (l, direction) = sample;
                Assert.Equal(
                    ((2 * l) + 1) / (4 * Math.PI),
                    Enumerable.Range(-l, (2 * l) + 1).Sum(m => SphericalHarmonics.Y(l, m, direction).Power()),
                    1e-9
                );
            });
}
