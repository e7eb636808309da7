using Beamformer.Dsp.Design;

namespace Beamformer.Dsp.Tests.Design;

public class ArrayDesignerTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void A_random_wish_is_met_at_other_aims_and_frequencies_by_no_more_than_the_rule_of_thumb(int seed)
    {
        var random = new Random(seed);
        var lowHz = double.Lerp(0.5e9, 12e9, random.NextDouble());
        var ratio = 1 + random.NextDouble();
        var wish = Wish(double.Lerp(12, 25, random.NextDouble()), lowHz, ratio * lowHz);
        var design = ArrayDesigner.Design(wish, cancellation: Cancellation);
        AssertMet(design, random);

        var order = Math.Ceiling(Math.Pow(10, (wish.DirectivityDbi + 0.1) / 20) - 1);
        var side = new[] { (order + 1.3) / 0.85, (order + (ratio * order) + 4) / 1.87, 3.81 * ratio * order / Math.PI }.Max();
        Assert.InRange(design.Subdivisions, 1, Math.Ceiling(Math.Sqrt(((side * side) - 2) / 10)));
        Assert.InRange(design.RadiusM, 0, order * 299_792_458 / (Math.Tau * lowHz));
        Assert.Null(design.MaxThetaDeg);
    }

    [Theory]
    [InlineData(15, 1.3, 92, 92)]
    [InlineData(20, 2, 642, 362)]
    public void The_search_goes_below_the_rule_of_thumb_where_it_can(double directivityDbi, double ratio, int byRule, int found)
    {
        var design = ArrayDesigner.Design(Wish(directivityDbi, 1e9, ratio * 1e9), cancellation: Cancellation);
        Assert.Equal(byRule, design.RuleOfThumbElements);
        Assert.Equal(found, design.Elements);
        Assert.Equal(found, design.ToArray().Count);
    }

    [Fact]
    public void A_part_of_the_sky_gets_a_dome_with_fewer_elements()
    {
        var wish = Wish(17, 2e9, 2.3e9);
        var sphere = ArrayDesigner.Design(wish, cancellation: Cancellation);
        var dome = ArrayDesigner.Design(wish with { MinElevationDeg = 30 }, cancellation: Cancellation);
        Assert.NotNull(dome.MaxThetaDeg);
        Assert.InRange(dome.Elements, 2, 0.8 * sphere.Elements);
        AssertMet(dome, new Random(1));
    }

    [Fact]
    public void A_single_frequency_is_a_band() =>
        AssertMet(ArrayDesigner.Design(Wish(12, 2e9, 2e9), cancellation: Cancellation), new Random(1));

    [Theory]
    [InlineData(2, 2e9, -90, "directivityDbi")]
    [InlineData(double.NaN, 2e9, -90, "directivityDbi")]
    [InlineData(40, 5e9, -90, "directivityDbi")]
    [InlineData(15, 11e9, -90, "band")]
    [InlineData(15, 0.5e9, -90, "band")]
    [InlineData(15, 2e9, 91, "minElevationDeg")]
    public void An_impossible_wish_is_refused_by_name(double directivityDbi, double highHz, double minElevationDeg, string place)
    {
        var wish = Wish(directivityDbi, 1e9, highHz) with { MinElevationDeg = minElevationDeg };
        Assert.Equal(place, Assert.Throws<InvalidInputException>(() => ArrayDesigner.Design(wish, cancellation: Cancellation)).Place);
    }

    private static DesignWish Wish(double directivityDbi, double lowHz, double highHz) =>
        new() { Band = new FrequencyBand(lowHz, highHz), DirectivityDbi = directivityDbi };

    private static void AssertMet(ArrayDesign design, Random random)
    {
        var wish = design.Wish;
        var solver = new BeamSolver(design.ToArray());
        var rimCosine = Math.Sin(double.DegreesToRadians(wish.MinElevationDeg));
        double[] shares = [0, 1, random.NextDouble(), random.NextDouble(), random.NextDouble()];
        foreach (var share in shares)
        {
            var cosTheta = share == 0 ? rimCosine : double.Lerp(rimCosine, 1, random.NextDouble());
            var aim = Direction.FromAngles(double.RadiansToDegrees(Math.Acos(cosTheta)), 360 * random.NextDouble());
            var command = PlainSum.Pencil(double.Lerp(wish.Band.MinHz, wish.Band.MaxHz, share), aim);
            Assert.InRange(new PlainSum(solver, command).DirectivityDbi(aim), wish.DirectivityDbi - 0.1, 60);
        }
    }
}
