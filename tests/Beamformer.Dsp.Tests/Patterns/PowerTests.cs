using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Patterns;

public class PowerTests
{
    private const double RadPerM = Math.Tau * 2e9 / OneMetreHz;

    private static readonly RfChain Chain = new()
    {
        ElementPowerDbm = 10,
        ElementGainDbi = 1,
        LossDb = 1.5,
        NoiseFigureDb = 3,
        AntennaTemperatureK = 100,
    };

    [Fact]
    public void Each_beams_figures_agree_with_a_sum_over_the_codes()
    {
        var array = new AntennaArray(3, 0.15) { Rf = Chain, Disabled = [5, 40] };
        var solution = array.Solve(2e9, Pencil(4), MaxGain(130, 200) with { GainDb = -4 });

        var beams = solution.Field().Figures(solution.Aims).Beams;

        var drives = solution.Codes.Select(DriveOf).ToArray();
        var putOutDbm = 10 + (10 * Math.Log10(drives.Sum(drive => Math.Pow(drive.Magnitude, 2))));
        Assert.Equal([(60, 30), (130, 200)], beams.Select(beam => (Math.Round(beam.ThetaDeg), Math.Round(beam.PhiDeg))));
        foreach (var beam in beams)
        {
            var eirpDbm = 10 + 1 - 1.5 + SumDb(array, drives, Direction.FromAngles(beam.ThetaDeg, beam.PhiDeg));
            Assert.Equal(eirpDbm, beam.EirpDbm!.Value, 1e-6);
            Assert.Equal(eirpDbm - putOutDbm, beam.RealisedGainDbi!.Value, 1e-6);

            // At the antennas: 100 K, 119.6 K from the loss, and 407.7 K from the receivers behind it.
            Assert.Equal(eirpDbm - putOutDbm + 1.5 - (10 * Math.Log10(627.3)), beam.GOverTDbK!.Value, 0.005);
        }
    }

    [Fact]
    public void The_default_element_gain_is_its_directivity_or_what_its_area_allows()
    {
        double ElementGainDbi(double radiusM, ElementPattern element)
        {
            double GainDbi(RfChain rf) => FiguresOf(new AntennaArray(3, radiusM) { Element = element, Rf = rf }).RealisedGainDbi!.Value;
            return GainDbi(new RfChain()) - GainDbi(new RfChain { ElementGainDbi = 0 });
        }

        Assert.Equal(Db(RadPerM * 0.15 * 2 / Math.Sqrt(92)), ElementGainDbi(0.15, ElementPattern.RaisedCosine), 0.001);
        Assert.Equal(10 * Math.Log10(3), ElementGainDbi(0.4, ElementPattern.RaisedCosine), 0.001);
        Assert.Equal(10 * Math.Log10(6), ElementGainDbi(0.4, ElementPattern.CosinePower(1)), 0.001);
    }

    [Fact]
    public void A_lone_elements_gain_on_a_packed_array_is_warned_of()
    {
        var lone = FiguresOf(new AntennaArray(3, 0.15) { Rf = new RfChain { ElementGainDbi = 10 * Math.Log10(3) } });
        var usual = FiguresOf(new AntennaArray(3, 0.15) { Rf = new RfChain() });

        Assert.Equal(19.6, lone.RealisedGainDbi!.Value, 0.1);
        Assert.Contains("above the directivity", Assert.Single(PowerBudget.Warnings(lone)));
        Assert.Empty(PowerBudget.Warnings(usual));
        Assert.Equal((null, null), (usual.EirpDbm, usual.GOverTDbK));
        Assert.Null(FiguresOf(LabArray).RealisedGainDbi);
    }

    [Theory]
    [InlineData(Polarization.Theta)]
    [InlineData(Polarization.Phi)]
    [InlineData(Polarization.Rhcp)]
    [InlineData(Polarization.Lhcp)]
    public void A_panel_of_elliptical_elements_has_their_axial_ratio_and_their_power_on_any_scale(Polarization polarization)
    {
        // Every element radiates x̂ − j0.5·ŷ at its boresight, with a field of 40·cos θ.
        Complex[,] theta = new Complex[19, 36],
            phi = new Complex[19, 36];
        for (var cell = 0; cell < theta.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, 36);
            var (sin, cos) = double.SinCosPi(column / 18.0);
            var level = 40 * double.CosPi(row / 36.0);
            theta[row, column] = level * new Complex(cos, -0.5 * sin);
            phi[row, column] = level * new Complex(-sin, -0.5 * cos);
        }

        var pattern = new RadiationPattern([new PatternSamples(2e9, 5, 0, theta, phi)]);
        Vector3D[] positionsM = [new(0.04, 0.04, 3e-3), new(-0.04, 0.04, 3e-3), new(0.04, -0.04, 3e-3), new(-0.04, -0.04, 3e-3)];
        var array = new AntennaArray(positionsM)
        {
            Imported = ImportedPatterns.Embedded(Enumerable.Repeat(pattern, 4), aboutElements: true),
            Rf = Chain,
        };
        var field = new FarField(array, 2e9, [1, 1, 1, 1], polarization: polarization);

        var beam = Assert.Single(field.Figures([Direction.FromAngles(0, 0)]).Beams);

        var share = polarization switch
        {
            Polarization.Theta => 0.8,
            Polarization.Phi => 0.2,
            Polarization.Rhcp => 0.9,
            _ => 0.1,
        };
        Assert.Equal(Db(2), beam.AxialRatioDb!.Value, 0.01);
        Assert.Equal(10 + 1 - 1.5 + Db(4) + (10 * Math.Log10(share)), beam.EirpDbm!.Value, 0.02);
    }

    [Fact]
    public void A_dead_element_and_a_weak_channel_cost_what_they_should()
    {
        var array = new AntennaArray(3, 0.15) { Rf = Chain };
        var channels = Enumerable
            .Range(0, array.Count)
            .Select(element =>
                IdealChannel(256) with
                {
                    Calibration = new ChannelCalibration([(2e9, element % 2 == 0 ? -2 : 2, 0)]) { IsSilent = element == 20 },
                }
            );
        var solution = new BeamSolver(array, channels).Solve(Command(2e9, MaxGain(60, 30)));

        var drives = solution.Codes.Select(
            (codes, element) => element == 20 ? 0 : DriveOf(codes) * Math.Pow(10, element % 2 == 0 ? -0.1 : 0.1)
        );
        var beam = solution.Field().Figures(solution.Aims).Beams[0];
        Assert.Equal(9.5 + SumDb(array, [.. drives], solution.Aims[0]), beam.EirpDbm!.Value, 1e-6);
    }

    [Fact]
    public void A_gain_given_as_a_loss_is_refused() =>
        AssertRefused("rf.lossDb", "out of range", () => new AntennaArray(1, 0.1) { Rf = new RfChain { LossDb = -1 } });

    private static Complex DriveOf(ChannelCodes codes) =>
        Complex.FromPolarCoordinates(Math.Pow(10, -codes.AttenuationCode / 80.0), -Math.Tau * codes.PhaseCode / 256);

    private static double SumDb(AntennaArray array, Complex[] drives, Direction towards) =>
        Db(
            array
                .PositionsM.Select(position => position.Dot(towards.Unit))
                .Zip(drives, (aheadM, drive) => drive * Complex.FromPolarCoordinates((1 + (aheadM / 0.15)) / 2, RadPerM * aheadM))
                .Aggregate(Complex.Add)
                .Magnitude
        );

    private static BeamFigures FiguresOf(AntennaArray array)
    {
        var solution = array.Solve(2e9, MaxGain(60, 30));
        return solution.Field().Figures(solution.Aims);
    }
}
