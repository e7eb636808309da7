using CsCheck;

namespace Beamformer.Dsp.Tests.Patterns;

public class ImportedPatternTests
{
    private const double Beta = Math.Tau * 2e9 / 299792458;

    /// <summary>Crossed dipoles at a point, fed as x − jy: right-handed towards +z, and left-handed towards −z.</summary>
    private static (Complex Theta, Complex Phi) Turnstile(double thetaDeg, double phiDeg, Vector3D atM)
    {
        var wave = Complex.FromPolarCoordinates(
            1,
            (Beta * atM.Dot(Direction.FromAngles(thetaDeg, phiDeg).Unit)) - double.DegreesToRadians(phiDeg)
        );
        return (double.CosPi(thetaDeg / 180) * wave, -Complex.ImaginaryOne * wave);
    }

    private static RadiationPattern Sampled(int rows, double stepDeg, int columns, Vector3D atM, double phiStartDeg = 0)
    {
        Complex[,] theta = new Complex[rows, columns],
            phi = new Complex[rows, columns];
        for (var cell = 0; cell < theta.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, columns);
            (theta[row, column], phi[row, column]) = Turnstile(row * stepDeg, phiStartDeg + (360.0 * column / columns), atM);
        }

        return new RadiationPattern([new PatternSamples(2e9, stepDeg, phiStartDeg, theta, phi)]);
    }

    [Theory]
    [InlineData(19, 10, 36, 0, 1e-4)]
    [InlineData(19, 10, 45, -180, 1e-4)]
    [InlineData(91, 2, 180, 1, 1e-4)]
    [InlineData(31, 3, 72, 0, 1e-3)]
    public void A_pattern_is_right_between_its_points_at_the_seam_and_at_the_poles(
        int rows,
        double stepDeg,
        int columns,
        double phiStartDeg,
        double tolerance
    )
    {
        var atM = new Vector3D(0.1, -0.05, 0.08);
        var pattern = Sampled(rows, stepDeg, columns, atM, phiStartDeg);
        Gen.Select(AnyThetaDeg, Uniform(-20, 380))
            .ForAll(angles =>
            {
                var direction = Direction.FromAngles(angles.Item1, angles.Item2);
                var expected =
                    direction.ThetaDeg > ((rows - 1) * stepDeg) + 1e-3 ? default : Turnstile(direction.ThetaDeg, direction.PhiDeg, atM);
                AssertNear(expected.Theta, pattern.At(0, direction).ETheta, tolerance);
                AssertNear(expected.Phi, pattern.At(0, direction).EPhi, tolerance);
            });
    }

    [Theory]
    [InlineData(BeamKind.Pencil, 0)]
    [InlineData(BeamKind.Pencil, 100)]
    [InlineData(BeamKind.MaxGain, 60)]
    public void A_shared_right_handed_element_makes_a_right_handed_beam(BeamKind kind, double thetaDeg)
    {
        var array = new AntennaArray(3, 0.12) { Imported = ImportedPatterns.Shared(Sampled(19, 10, 36, default)) };
        Assert.Equal(Math.Sqrt(2), array.Response(array.Normals[40], 2e9, Polarization.Rhcp)[40].Magnitude, 1e-4);
        AssertNear(0, array.Response(array.Normals[40], 2e9, Polarization.Lhcp)[40], 1e-4);

        var solution = array.Solve(
            Command(
                2e9,
                new Beam
                {
                    Kind = kind,
                    ThetaDeg = thetaDeg,
                    PhiDeg = 30,
                }
            ) with
            {
                Polarization = Polarization.Rhcp,
            }
        );
        var figures = solution.Field().Figures(solution.Aims);
        Assert.InRange(figures.PointingErrorDeg!.Value, 0, 2);
        Assert.InRange(figures.CrossPolarDb!.Value, -300, -15);
        Assert.InRange(figures.DirectivityDbi, 12, 19);
    }

    [Fact]
    public void Embedded_patterns_get_their_position_once_and_are_never_coupled_again()
    {
        var positions = new AntennaArray(1, 0.06).PositionsM;
        var coupling = new SParameters([2e9], [new Complex[12, 12]]);
        var matrix = coupling.At(2e9);
        matrix[0, 1] = 0.5;
        var aboutOrigin = new AntennaArray(1, 0.06)
        {
            Imported = ImportedPatterns.Embedded(positions.Select(position => Sampled(19, 10, 36, position))),
            Coupling = new SParameters([2e9], [matrix]),
        };
        var aboutElements = new AntennaArray(1, 0.06)
        {
            Imported = ImportedPatterns.Embedded(positions.Select(_ => Sampled(19, 10, 36, default)), aboutElements: true),
        };
        var direction = Direction.FromAngles(47, 203);
        Assert.All(positions.Zip(aboutOrigin.Response(direction, 2e9, Polarization.Phi)), pair =>
            AssertNear(Turnstile(47, 203, pair.First).Phi, pair.Second, 1e-4)
        );
        Assert.All(aboutOrigin.Response(direction, 2.1e9).Zip(aboutElements.Response(direction, 2.1e9)), pair =>
            AssertNear(pair.First, pair.Second, 1e-4)
        );
        Assert.Contains(aboutOrigin.Solve(2.1e9, MaxGain(50, 0)).Warnings, warning =>
            warning.StartsWith("The imported patterns are known only at 2 GHz", StringComparison.Ordinal)
        );
    }
}
