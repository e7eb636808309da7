using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Tests.Patterns;

public class BeamFiguresTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.7, 200)]
    [InlineData(61.3, 359.6)]
    [InlineData(179.2, 33)]
    [InlineData(180, 0)]
    public void A_pencil_of_order_2_has_its_textbook_figures_anywhere(double thetaDeg, double phiDeg)
    {
        // T = (5x² + 2x − 1)/6 with x = cos γ, whose highest sidelobe is the 1/3 straight behind.
        var widthDeg = 2 * double.RadiansToDegrees(Math.Acos((Math.Sqrt(6 + (30 / Math.Sqrt(2))) - 1) / 5));
        var figures = FiguresOf(Pencil(2, thetaDeg, phiDeg));
        AssertNear(Direction.FromAngles(thetaDeg, phiDeg), Direction.FromAngles(figures.PeakThetaDeg, figures.PeakPhiDeg), 0.2);
        Assert.InRange(figures.PointingErrorDeg!.Value, 0, 0.2);
        Assert.Equal(Db(3), figures.DirectivityDbi, 0.03);
        Assert.Equal(widthDeg, figures.BeamwidthThetaDeg!.Value, 0.3);
        Assert.Equal(widthDeg, figures.BeamwidthPhiDeg!.Value, 0.3);
        Assert.Equal(Db(1 / 3.0), figures.SidelobeDb!.Value, 0.05);
    }

    [Fact]
    public void The_peak_is_found_between_grid_points_with_no_aim_given() =>
        AnyDirection.ForAll(
            aim =>
            {
                // Isotropic elements all in phase peak exactly at the aim, at full level.
                var array = new AntennaArray(4, 0.8) { Element = ElementPattern.Isotropic };
                var figures = array.Solve(OneMetreHz, MaxGain(aim.ThetaDeg, aim.PhiDeg)).IdealField().Figures();
                AssertNear(aim, figures.Peak, 0.002);
                Assert.Equal(0, figures.LevelDb, 1e-6);
                Assert.Equal(-13.26, figures.SidelobeDb!.Value, 0.1); // The first sidelobe of sin x/x.
                Assert.Null(figures.PointingErrorDeg);
            },
            15
        );

    [Fact]
    public void Level_is_relative_to_full_drive()
    {
        // With w = g/2 in phase, the level is mean(g²/2)/mean(g) = 2/3.
        Assert.Equal(Db(2 / 3.0), FiguresOf(MaxGain(0, 0)).LevelDb, 1e-6);
    }

    [Fact]
    public void An_even_glow_has_no_beamwidth_and_no_sidelobe()
    {
        var figures = FiguresOf(Mode(0, 0));
        Assert.Equal(0, figures.DirectivityDbi, 0.05);
        Assert.Null(figures.BeamwidthDeg);
        Assert.Null(figures.SidelobeDb);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(90)]
    public void A_torus_is_one_main_lobe_at_any_tilt(double tiltDeg)
    {
        var figures = FiguresOf(Mode(1, 1) with { ThetaDeg = tiltDeg });
        Assert.Equal(1.76, figures.DirectivityDbi, 0.05);
        Assert.Equal(90, figures.Peak.AngleToDeg(Direction.FromAngles(tiltDeg, 0)), 0.5);
        Assert.Null(figures.SidelobeDb);
    }

    [Fact]
    public void An_upright_torus_has_a_width_in_theta_only()
    {
        var figures = FiguresOf(Mode(1, 1));
        Assert.Equal(90, figures.BeamwidthDeg!.Value, 0.5);
        Assert.Null(figures.BeamwidthPhiDeg);
    }

    [Fact]
    public void A_twin_lobe_is_a_sidelobe_only_if_nothing_is_said_of_the_aims()
    {
        Assert.Equal(0, DenseArray.Solve(OneMetreHz, Mode(1, 0)).IdealField().Figures().SidelobeDb!.Value, 0.01);
        Assert.Null(FiguresOf(Mode(1, 0)).SidelobeDb);
    }

    [Fact]
    public void A_phase_modes_rings_are_main_lobes_with_no_mean_width()
    {
        var figures = FiguresOf(Mode(3, 2));
        Assert.Null(figures.SidelobeDb);
        Assert.Null(figures.BeamwidthDeg);

        // sin²θ·cos θ is at half power at 36.1° and 73.2°.
        Assert.Equal(37.1, figures.BeamwidthThetaDeg!.Value, 0.3);
    }

    [Fact]
    public void A_zonal_mode_has_the_sidelobe_of_its_polynomial()
    {
        var figures = FiguresOf(Mode(3, 0));
        Assert.Equal(Db(1 / Math.Sqrt(5)), figures.SidelobeDb!.Value, 0.1);
        Assert.Equal(figures.BeamwidthThetaDeg!.Value, figures.BeamwidthDeg!.Value, 0.2);
    }

    [Fact]
    public void A_second_beam_is_a_sidelobe_only_if_its_aim_is_not_given()
    {
        var strong = Pencil(7, 70, 20) with { Taper = Taper.Chebyshev, SidelobeDb = -35 };
        var solution = DenseArray.Solve(OneMetreHz, strong with { ThetaDeg = 100, PhiDeg = 170, GainDb = -6 }, strong);
        var figures = solution.IdealField().Figures(solution.Aims);
        AssertNear(solution.Aims[1], figures.Peak, 0.5);
        Assert.InRange(figures.SidelobeDb!.Value, -35, -35 + Db(1.5) + 0.3);
        Assert.Equal(-6, solution.IdealField().Figures().SidelobeDb!.Value, 0.4);
    }

    private static BeamFigures FiguresOf(Beam beam)
    {
        var solution = DenseArray.Solve(OneMetreHz, beam);
        return solution.IdealField().Figures(solution.Aims);
    }
}
