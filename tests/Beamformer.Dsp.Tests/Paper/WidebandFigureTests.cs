using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Paper;

/// <summary>Huang and Tan's Fig. 5, and their claim that a pattern keeps its shape over the band.</summary>
public class WidebandFigureTests
{
    private static readonly AntennaArray Sphere = new(40, 0.5);
    private static readonly Direction Pole = Direction.FromAngles(0, 0);

    [Theory]
    [InlineData(2e9, 0.977)]
    [InlineData(6e9, 1.001)]
    [InlineData(11e9, 0.990)]
    public void Fig_5_the_papers_factor_flattens_the_mode(double frequencyHz, double magnitude)
    {
        var ratio = RatioAtPole(Sphere.Solve(Asymptotic(frequencyHz)).IdealField());
        Assert.Equal(magnitude, ratio.Magnitude, 0.0005);
        Assert.Equal(-90, double.RadiansToDegrees(ratio.Phase), 6.0);
    }

    [Theory]
    [InlineData(Compensation.Asymptotic, 0.43, 5.9)]
    [InlineData(Compensation.Exact, 0.32, 2.1)]
    public void Fig_5_stays_flat_from_codes_when_the_level_is_held(Compensation compensation, double spreadDb, double spreadDeg)
    {
        // Holding the level takes 15 dB of the attenuators' range, so SciPy's figures need more than the default 31.75 dB.
        var spread = HeldSpread(compensation, attenuatorStates: 256);
        Assert.InRange(spread.Db, 0, spreadDb);
        Assert.InRange(spread.Deg, 0, spreadDeg);
    }

    // The expected values are from a separate rounding and direct sum, with MathNet's Bessel functions.
    [Theory]
    [InlineData(Compensation.Asymptotic, 1.35)]
    [InlineData(Compensation.Exact, 1.49)]
    public void Fig_5_ripples_when_the_attenuators_run_out(Compensation compensation, double spreadDb) =>
        Assert.Equal(spreadDb, HeldSpread(compensation, attenuatorStates: 128).Db, 0.02);

    [Fact]
    public void The_level_falls_when_it_is_not_held()
    {
        double LevelDb(double frequencyHz) => Sphere.Solve(Asymptotic(frequencyHz)).Field().LevelDb(Pole);
        Assert.Equal(14.6, LevelDb(2e9) - LevelDb(11e9), 0.05);
    }

    // SciPy's widths are 37.8° to 38.0°, and 6.8° below. A separate direct sum, searched in steps of 0.005°, gives 37.4° to 37.9°
    // depending on the aim and the compensation, and 6.71°. These tests follow the direct sum.
    [Theory]
    [InlineData(Compensation.Exact, 37.5, 37.85)]
    [InlineData(Compensation.Asymptotic, 37.6, 37.95)]
    public void With_its_weights_held_a_pencil_keeps_its_width(Compensation compensation, double minDeg, double maxDeg) =>
        Assert.All(HeldWidthsDeg(Pencil(4), compensation, 3.1e9, 4.5e9, 6e9, 8e9, 10.6e9), widthDeg =>
            Assert.InRange(widthDeg, minDeg, maxDeg)
        );

    [Fact]
    public void With_its_weights_held_a_maxGain_beam_does_not()
    {
        var widthsDeg = HeldWidthsDeg(MaxGain(60, 30), Compensation.Exact, 3.1e9, 6e9, 10.6e9);
        Assert.Equal(6.71, widthsDeg.Min(), 0.02);
        Assert.Equal(47, widthsDeg.Max(), 0.5);
    }

    private static BeamCommand Asymptotic(double frequencyHz) =>
        Command(frequencyHz, Mode(1, 0)) with
        {
            Compensation = Compensation.Asymptotic,
        };

    private static Complex RatioAtPole(FarField field) => field.At(Pole) / SphericalHarmonics.Y(1, 0, Pole);

    private static (double Db, double Deg) HeldSpread(Compensation compensation, int attenuatorStates)
    {
        var channel = IdealChannel(256) with { Attenuation = StateTable.LossSteps(attenuatorStates, 0.25) };
        var solver = new BeamSolver(Sphere, Enumerable.Repeat(channel, Sphere.Count));
        var band = new FrequencyBand(2e9, 11e9);
        var fields = band.Spread(19)
            .Select(hz => solver.Solve(Command(hz, Mode(1, 0)) with { Compensation = compensation, HoldLevel = band }))
            .Select(solution => RatioAtPole(solution.Field()) / solution.FullDriveWeight)
            .ToArray();
        return (
            Db(fields.Max(field => field.Magnitude) / fields.Min(field => field.Magnitude)),
            double.RadiansToDegrees(fields.Max(field => field.Phase) - fields.Min(field => field.Phase))
        );
    }

    private static double[] HeldWidthsDeg(Beam beam, Compensation compensation, params double[] frequenciesHz)
    {
        var array = new AntennaArray(19, 0.2);
        var solution = array.Solve(Command(6e9, beam) with { Compensation = compensation });
        return
        [
            .. frequenciesHz.Select(frequencyHz =>
                new FarField(array, frequencyHz, solution.Weights).Figures(solution.Aims).BeamwidthDeg!.Value
            ),
        ];
    }
}
