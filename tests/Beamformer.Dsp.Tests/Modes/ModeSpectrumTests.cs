using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Modes;

namespace Beamformer.Dsp.Tests.Modes;

public class ModeSpectrumTests
{
    private static readonly Direction Anywhere = Direction.FromAngles(71, 203);

    /// <summary>The plane wave's expansion: f_lm = 4π·j^l·j_l(βr)·conj(Y_l^m(r̂)). The second element makes it a sphere, or not.</summary>
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5)]
    public void One_isotropic_element_radiates_the_modes_of_a_plane_wave(double otherRadiusM)
    {
        var array = new AntennaArray([Anywhere.Unit, new Vector3D(0, 0, otherRadiusM)]) { Element = ElementPattern.Isotropic };
        var rows = ExpectedRows("mode-strength").Where(row => row[1] == 6.2832 && row[0] <= 10).ToArray();
        var spectrum = ModeSpectrum.Of(array, 6.2832 / Math.Tau * OneMetreHz, [2, 0]);
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var l = (int)row[0];
            for (var m = -l; m <= l; m++)
            {
                var expected = 4 * Math.PI * new Complex(row[2], row[3]) * Complex.Conjugate(SphericalHarmonics.Y(l, m, Anywhere));
                AssertNear(expected, spectrum[l, m], 1e-8);
            }
        }
    }

    [Fact]
    public void A_pencil_wants_power_in_proportion_to_2l_plus_1_and_a_dense_sphere_radiates_it()
    {
        var modes = ModesOf(DenseArray, Command(OneMetreHz, Pencil(4)));
        for (var l = 0; l <= 4; l++)
        {
            Assert.Equal(((2 * l) + 1) / 25.0, modes.Wanted!.ShareOfDegree(l), 1e-9);
            Assert.Equal(((2 * l) + 1) / 25.0, modes.Radiated.ShareOfDegree(l), 0.004);
        }

        Assert.Equal(0, modes.Wanted!.ShareOfDegree(5));
        Assert.InRange(modes.Ideal.ErrorDb(modes.Wanted), -70, -50);
        Assert.Null(modes.Radiated.CrossPolarShare);
    }

    /// <summary>Rounding a phase to n states adds harmonics of orders m·(1 − kn), with 1/|1 − kn| of the amplitude.</summary>
    [Fact]
    public void Two_bits_of_phase_put_a_ninth_of_the_drive_into_the_third_harmonic()
    {
        var ring = new AntennaArray([.. Enumerable.Range(0, 400).Select(element => Direction.FromAngles(90, 0.9 * (element + 0.5)).Unit)])
        {
            Element = ElementPattern.Isotropic,
        };
        var solver = new BeamSolver(ring, Enumerable.Repeat(IdealChannel(4), ring.Count));
        var modes = new BeamModes(solver, solver.Solve(Command(OneMetreHz, Mode(1, 1)) with { Compensation = Compensation.None }));
        var equator = Direction.FromAngles(90, 0);
        var onRing = SphericalHarmonics.Y(3, -3, equator) / SphericalHarmonics.Y(3, 1, equator);
        Assert.Equal(Math.Pow(onRing.Magnitude / 3, 2), modes.Radiated.ShareOfMode(3, -3) / modes.Radiated.ShareOfMode(3, 1), 1e-3);
        Assert.InRange(modes.Ideal.ShareOfMode(3, -3), 0, 1e-20);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1.4)]
    public void The_modes_add_up_to_the_field_of_the_codes(double axisRatio)
    {
        var solver = new BeamSolver(new AntennaArray(LabArray.Layout.ToSpheroid(axisRatio)).WithDisabled([4, 50]));
        var solution = solver.Solve(Command(2e9, MaxGain(60, 30)));
        var modes = new BeamModes(solver, solution);
        var sum = Enumerable
            .Range(0, modes.Radiated.MaxDegree + 1)
            .SelectMany(l => Enumerable.Range(-l, (2 * l) + 1).Select(m => modes.Radiated[l, m] * SphericalHarmonics.Y(l, m, Anywhere)))
            .Aggregate(Complex.Add);
        AssertNear(solution.Field().At(Anywhere), sum, 1e-6);
        Assert.Null(modes.Wanted);
    }

    [Fact]
    public void The_other_polarisation_is_in_no_mode()
    {
        var array = new AntennaArray(2, 0.1) { Element = ElementPattern.Patch(PatchPolarization.Rhcp) };

        // A Chebyshev beam is fitted, so its far sidelobes are the wanted ones too.
        var right = ModesOf(array, Command(2e9, Pencil(3) with { Taper = Taper.Chebyshev }) with { Polarization = Polarization.Rhcp });
        Assert.InRange(right.Radiated.CrossPolarShare!.Value, 0, 1e-6);
        Assert.InRange(right.Radiated.ErrorDb(right.Wanted!), -40, -14);

        // A circular wave has half of its power along any line.
        var linear = ModeSpectrum.Of(array, 2e9, Enumerable.Repeat(Complex.One, array.Count), Polarization.Theta);
        Assert.Equal(0.5, linear.CrossPolarShare!.Value, 1e-6);
    }

    [Fact]
    public void Bad_weights_are_refused()
    {
        AssertRefused("weights", "one for each", () => ModeSpectrum.Of(LabArray, 2e9, [1]));
        AssertRefused("weights", "all zero", () => ModeSpectrum.Of(LabArray, 2e9, new Complex[92]));
        AssertRefused("weights", "finite", () => ModeSpectrum.Of(LabArray, 2e9, Enumerable.Repeat(Complex.NaN, 92)));
    }

    private static BeamModes ModesOf(AntennaArray array, BeamCommand command)
    {
        var solver = new BeamSolver(array);
        return new BeamModes(solver, solver.Solve(command));
    }
}
