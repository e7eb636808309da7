using static Beamformer.Dsp.Tests.Synthesis.BuiltArrays;

namespace Beamformer.Dsp.Tests.Synthesis;

public class BuiltArrayDefaultsTests
{
    [Theory]
    [InlineData("cos^1", 2.2e9, 2)]
    [InlineData("raisedCosine", 2.2e9, 2)]
    [InlineData("cos^1", 1.7e9, 2.5)]
    [InlineData("raisedCosine", 1.7e9, 2.5)]
    [InlineData("cos^1", 2.45e9, 2)]
    [InlineData("raisedCosine", 2.45e9, 2)]
    public void A_domes_default_beam_holds_its_gain_and_its_aim_down_to_5_degrees(string element, double frequencyHz, double offDeg)
    {
        var solver = new BeamSolver(Dome(element));
        Assert.Equal(126, solver.Array.Count);
        var worst = (LossDb: -99.0, OffDeg: 0.0, LevelDb: 0.0);
        foreach (var (thetaDeg, phiDeg) in new[] { (0, 0), (25, 100), (50, 200), (70, 9), (80, 300), (85, 0), (85, 9), (85, 18), (85, 36) })
        {
            var beam = solver.Solve(Command(frequencyHz, Pencil(null, thetaDeg, phiDeg)));
            var figures = beam.Field().Figures(beam.Aims);
            var best = solver.Solve(Command(frequencyHz, MaxGain(thetaDeg, phiDeg))).Field().Figures(beam.Aims);
            Assert.Empty(beam.Warnings);
            worst.LossDb = Math.Max(worst.LossDb, best.DirectivityDbi - figures.DirectivityDbi);
            worst.OffDeg = Math.Max(worst.OffDeg, figures.PointingErrorDeg!.Value);
            worst.LevelDb = Math.Min(worst.LevelDb, figures.LevelDb - best.LevelDb);
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{element}, {frequencyHz} Hz: {worst}");
        Assert.InRange(worst.LossDb, -3, 0.5);
        Assert.InRange(worst.OffDeg, 0, offDeg);
        Assert.InRange(worst.LevelDb, -12, 0);
    }

    [Theory]
    [InlineData("panel", 0)]
    [InlineData("panel", 50)]
    [InlineData("ring", 90)]
    [InlineData("prolate", 0)]
    [InlineData("prolate", 90)]
    [InlineData("oblate", 0)]
    [InlineData("oblate", 50)]
    [InlineData("equiangular", 0)]
    [InlineData("equiangular", 50)]
    public void So_does_that_of_other_shapes(string shape, double thetaDeg)
    {
        var solver = new BeamSolver(Named(shape));
        var beam = solver.Solve(Command(OneMetreHz, Pencil(null, thetaDeg)));
        var figures = beam.Field().Figures(beam.Aims);
        var best = solver.Solve(Command(OneMetreHz, MaxGain(thetaDeg, 30))).Field().Figures(beam.Aims);
        Assert.InRange(figures.DirectivityDbi - best.DirectivityDbi, -0.5, 4);
        Assert.InRange(figures.PointingErrorDeg!.Value, 0, 2.5);
        Assert.Empty(beam.Warnings);
    }

    [Fact]
    public void A_panel_has_the_same_order_wherever_its_origin_is()
    {
        var centred = Named("panel");
        var cornerM = centred.PositionsM[0];
        var moved = new AntennaArray(ArrayLayout.Of([.. centred.PositionsM.Select(position => position - cornerM)], centred.Normals));

        Assert.Equal(new BeamSolver(centred).DefaultOrderAt(OneMetreHz), new BeamSolver(moved).DefaultOrderAt(OneMetreHz));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(9)]
    public void A_whole_sphere_has_the_same_order_however_it_is_given(int subdivisions)
    {
        var sphere = new AntennaArray(subdivisions, 1);
        var rounded = sphere.PositionsM.Select(at => new Vector3D(Math.Round(at.X, 3), Math.Round(at.Y, 3), Math.Round(at.Z, 3)));
        var (built, given) = (new BeamSolver(sphere), new BeamSolver(new AntennaArray([.. rounded])));
        Assert.All([0.3, 1, 1.3, 2, 4, 9], ratio =>
            Assert.Equal(built.DefaultOrderAt(ratio * OneMetreHz), given.DefaultOrderAt(ratio * OneMetreHz))
        );
    }

    [Fact]
    public void A_good_order_on_a_dome_is_not_warned_against_but_a_hopeless_one_is()
    {
        Assert.Empty(Dome().Solve(2.2e9, Pencil(12)).Warnings);
        Assert.Contains(Dome().Solve(2.2e9, Pencil(40)).Warnings, warning => warning.Contains("can resolve"));
    }

    [Theory]
    [InlineData(1, 0, 0, 60, Polarization.Theta)]
    [InlineData(0, 1, 0, 60, Polarization.Phi)]
    [InlineData(1, 1, 0, 90, Polarization.Theta)] // Slant, for which none is better.
    [InlineData(1, 0, -1, 0, Polarization.Rhcp)]
    [InlineData(1, 0, 1, 120, Polarization.Lhcp)]
    [InlineData(1, 0, -0.71, 90, Polarization.Rhcp)] // An axial ratio of 3 dB.
    public void The_default_polarisation_is_what_the_elements_radiate(
        double x,
        double yRe,
        double yIm,
        double thetaDeg,
        Polarization expected
    )
    {
        var solver = new BeamSolver(Imported(x, new Complex(yRe, yIm)));
        var command = Command(2e9, Pencil(6, thetaDeg));
        var beam = solver.Solve(command);
        var named = solver.Solve(command with { Polarization = expected });
        Assert.Equal(expected, beam.Command.Polarization);
        Assert.Equal(named.Codes.AsEnumerable(), beam.Codes);
        Assert.Equal(named.Field().At(beam.Aims[0]), beam.Field().At(beam.Aims[0]));

        var steered = new Dsp.Quantization.ChannelCodes[92];
        solver.CreateSteerer().Steer(command, steered);
        Assert.Equal(beam.Codes, steered);
    }

    [Theory]
    [InlineData(PatchPolarization.Rhcp, Polarization.Rhcp)]
    [InlineData(PatchPolarization.Lhcp, Polarization.Lhcp)]
    [InlineData(PatchPolarization.Y, Polarization.Phi)]
    public void Patches_get_their_own_for_any_kind_of_beam(PatchPolarization patch, Polarization expected)
    {
        var solver = new BeamSolver(new AntennaArray(3, 0.15) { Element = ElementPattern.Patch(patch) });
        Assert.All([Pencil(null), MaxGain(60, 30), Mode(3, 2), MaxGain(60, 30) with { Kind = BeamKind.PhaseOnly }], beam =>
        {
            var solution = solver.Solve(Command(2e9, beam));
            Assert.Equal(expected, solution.Command.Polarization);
            Assert.Empty(solution.Warnings);
            Assert.All(solution.Aims, aim => Assert.InRange(solution.Field().DirectivityDbi(aim), 15, 17.5));
        });
    }

    [Fact]
    public void Scalar_elements_get_none() => Assert.Null(Dome().Solve(2.2e9, new Beam()).Command.Polarization);
}
