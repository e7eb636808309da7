namespace Beamformer.Dsp.Tests.Synthesis;

public class ShapeTests
{
    private static readonly AntennaArray Array = new(9, 3);

    [Fact]
    public void The_Hann_taper_lowers_the_sidelobes() =>
        Assert.InRange(Array.Solve(OneMetreHz, Pencil(14) with { Taper = Taper.Hann }).IdealField().Figures().SidelobeDb!.Value, -45, -30);

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void A_difference_beam_is_the_slope_of_its_sum_beam(double rollDeg)
    {
        var (axis, sum) = (Direction.FromAngles(60, 30), Array.Solve(OneMetreHz, Pencil(10)).IdealField());
        var difference = Array.Solve(OneMetreHz, Pencil(10) with { Kind = BeamKind.Difference, RollDeg = rollDeg }).IdealField();
        Complex Ratio(double offsetDeg) =>
            difference.At(axis.Moved(offsetDeg, rollDeg))
            / (sum.At(axis.Moved(offsetDeg - 0.1, rollDeg)) - sum.At(axis.Moved(offsetDeg + 0.1, rollDeg)));

        AssertNear(0, difference.At(axis), 0.005);
        AssertNear(0, difference.At(axis.Moved(8, rollDeg + 90)), 0.005);
        Assert.True(Ratio(5).Real > 0);
        AssertNear(1, Ratio(-12) / Ratio(5), 0.03);
        Assert.Equal(1, Enumerable.Range(0, 200).Max(step => difference.At(axis.Moved(step * 0.1, rollDeg)).Magnitude), 0.01);
    }

    [Fact]
    public void A_round_table_gives_a_flat_top_about_the_beams_axis()
    {
        var beam = Pencil(18) with { Kind = BeamKind.Shaped, Taper = Taper.Hann, Gains = [new(0, 0), new(45, 0)] };
        var (axis, field) = (Direction.FromAngles(60, 30), Array.Solve(OneMetreHz, beam).Field());
        Assert.All(new[] { 0, 12, 25 }, offsetDeg => Assert.Equal(0, Db(field.At(axis.Moved(offsetDeg, 70)).Magnitude), 0.4));
        Assert.InRange(Db(field.At(axis.Moved(70, 200)).Magnitude), -300, -30);
    }

    [Fact]
    public void A_map_is_followed_where_it_is_given_and_is_dark_elsewhere()
    {
        WantedGain[] gains =
        [
            .. from theta in Enumerable.Range(10, 17)
            from phi in Enumerable.Range(0, 25)
            select new WantedGain(5 * theta, -0.3 * phi, 5 * phi),
        ];
        var field = Array
            .Solve(
                OneMetreHz,
                new Beam
                {
                    Kind = BeamKind.Shaped,
                    Order = 18,
                    Taper = Taper.Hann,
                    Gains = gains,
                }
            )
            .Field();
        Assert.Equal(-1.8, Db(field.At(Direction.FromAngles(90, 30)).Magnitude), 0.4);
        Assert.Equal(-5.4, Db(field.At(Direction.FromAngles(90, 90)).Magnitude), 0.4);
        Assert.InRange(Db(field.At(Direction.FromAngles(90, 300)).Magnitude), -300, -30);
    }
}
