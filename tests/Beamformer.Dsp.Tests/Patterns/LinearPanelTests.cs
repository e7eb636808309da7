using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Tests.Patterns;

public class LinearPanelTests
{
    [Theory]
    [InlineData(PatchPolarization.X, Polarization.X, 0, 0)]
    [InlineData(PatchPolarization.X, Polarization.X, 30, 45)]
    [InlineData(PatchPolarization.X, Polarization.X, 50, 200)]
    [InlineData(PatchPolarization.Y, Polarization.Y, 10, 90)]
    [InlineData(PatchPolarization.Y, Polarization.Y, 40, 120)]
    public void It_has_the_figures_of_the_scalar_panel(PatchPolarization patch, Polarization expected, double thetaDeg, double phiDeg)
    {
        var scalar = Panel(ElementPattern.CosinePower(1)).Solve(OneMetreHz, MaxGain(thetaDeg, phiDeg));
        var beam = Panel(ElementPattern.Patch(patch, 1)).Solve(OneMetreHz, MaxGain(thetaDeg, phiDeg));

        var (wanted, figures) = (scalar.Field().Figures(scalar.Aims), beam.Field().Figures(beam.Aims));
        Assert.Equal(expected, beam.Command.Polarization);
        Assert.Equal(wanted.DirectivityDbi, figures.DirectivityDbi, 0.02);
        Assert.Equal(wanted.BeamwidthDeg!.Value, figures.BeamwidthDeg!.Value, 0.05);
        Assert.Equal(wanted.RealisedGainDbi!.Value, figures.RealisedGainDbi!.Value, 0.02);
        Assert.Equal(scalar.Warnings, beam.Warnings);
    }

    [Fact]
    public void Behind_it_a_beam_keeps_the_elements_polarisation_and_is_warned_of()
    {
        var beam = Panel(ElementPattern.Patch(PatchPolarization.Rhcp, 1)).Solve(OneMetreHz, Pencil(null, 120));

        Assert.Equal(Polarization.Rhcp, beam.Command.Polarization);
        Assert.Contains(beam.Warnings, warning => warning.Contains("radiate over 99 dB less that way", StringComparison.Ordinal));
    }

    [Fact]
    public void An_elements_default_gain_is_that_of_its_cell_and_a_ring_has_none()
    {
        var patch = ElementPattern.CosinePower(1);
        var ring = Enumerable.Range(0, 16).Select(element => Direction.FromAngles(90, 22.5 * element).Unit);

        Assert.Equal(10 * Math.Log10(4 * Math.PI * 0.4 * 0.5), ElementGainDbi(Panel(patch)), 1e-6);
        Assert.Equal(10 * Math.Log10(6), ElementGainDbi(new AntennaArray([.. ring]) { Element = patch, Rf = new RfChain() }), 1e-3);
    }

    [Fact]
    public void A_probe_cannot_be_along_x() => AssertRefused("polarization", "for the probe", () => new CalibrationPlan(
                new BeamSolver(Panel(ElementPattern.Patch(PatchPolarization.X))),
                new CalibrationSettings
                {
                    Probe = new ProbePosition(0, 0),
                    FrequenciesHz = [OneMetreHz],
                    Polarization = Polarization.X,
                }
            ));

    private static double ElementGainDbi(AntennaArray array) =>
        new FarField(array, OneMetreHz, Enumerable.Repeat(Complex.One, array.Count)).Figures().ElementGainDbi!.Value;

    private static AntennaArray Panel(ElementPattern element)
    {
        Vector3D[] positionsM = [.. Enumerable.Range(0, 16).Select(cell => new Vector3D(0.4 * (cell % 4), 0.5 * (cell / 4), 0))];
        return new AntennaArray(ArrayLayout.Of(positionsM, [.. positionsM.Select(_ => Direction.FromAngles(0, 0))]))
        {
            Element = element,
            Rf = new RfChain(),
        };
    }
}
