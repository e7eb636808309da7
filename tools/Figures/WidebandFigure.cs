using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using ScottPlot;

namespace Figures;

/// <summary>Fig. 5: the compensated mode Y_1^0 over 2 to 11 GHz, and what the hardware makes of it.</summary>
internal static class WidebandFigure
{
    private static readonly AntennaArray Sphere = new(40, 0.5);
    private static readonly Direction Pole = Direction.FromAngles(0, 0);

    public static void Draw(string path) => Chart.Save(path, Shapes(), Levels());

    private static BeamSolution Solve(double frequencyGHz, Compensation compensation, FrequencyBand? held = null, int attenuatorBits = 7)
    {
        var channel = new Channel(StateTable.PhaseSteps(256, -360.0 / 256), StateTable.LossSteps(1 << attenuatorBits, 0.25));
        return new BeamSolver(Sphere, Enumerable.Repeat(channel, Sphere.Count)).Solve(
            new()
            {
                FrequencyHz = frequencyGHz * 1e9,
                Beams = [new() { Kind = BeamKind.PhaseMode, L = 1 }],
                Compensation = compensation,
                HoldLevel = held,
            }
        );
    }

    private static Plot Shapes()
    {
        var plot = Chart.Panel("Mode (1, 0), asymptotic, N = 16002", "θ (°)", "|D|");
        var thetasDeg = Chart.Steps(0, 180, 181);
        foreach (var frequencyGHz in (double[])[2, 6, 11])
        {
            var field = Solve(frequencyGHz, Compensation.Asymptotic).IdealField();
            plot.Curve(
                $"{frequencyGHz} GHz",
                thetasDeg,
                thetasDeg.Select(thetaDeg => field.At(Direction.FromAngles(thetaDeg, 0)).Magnitude)
            );
            Console.WriteLine(
                $"Fig. 5  |D/Y| at the pole, {frequencyGHz} GHz: {Complex.Abs(field.At(Pole) / SphericalHarmonics.Y(1, 0, Pole)):0.000}"
            );
        }

        plot.Axes.SetLimits(0, 180, 0, 0.55);
        plot.ShowLegend(Alignment.UpperCenter);
        return plot;
    }

    private static Plot Levels()
    {
        var plot = Chart.Panel("Level at the pole, from codes", "frequency (GHz)", "level (dB)");
        var frequenciesGHz = Chart.Steps(2, 11, 91);
        var band = new FrequencyBand(2e9, 11e9);
        foreach (
            var (name, compensation, held, bits) in new[]
            {
                ("not held, 31.75 dB range", Compensation.Asymptotic, null, 7),
                ("held, 31.75 dB range", Compensation.Asymptotic, band, 7),
                ("held, 63.75 dB range", Compensation.Asymptotic, band, 8),
                ("held, 63.75 dB range, exact", Compensation.Exact, band, 8),
            }
        )
        {
            var points = frequenciesGHz
                .Select(frequencyGHz => Solve(frequencyGHz, compensation, held, bits).Field())
                .Select(field => (LevelDb: field.LevelDb(Pole), PhaseDeg: double.RadiansToDegrees(field.At(Pole).Phase)))
                .ToArray();
            double[] levelsDb = [.. points.Select(point => point.LevelDb)],
                phasesDeg = [.. points.Select(point => point.PhaseDeg)];
            plot.Curve(name, frequenciesGHz, levelsDb);
            Console.WriteLine(
                $"Fig. 5  from codes, {name}: spread {levelsDb.Max() - levelsDb.Min():0.00} dB and {phasesDeg.Max() - phasesDeg.Min():0.0}°, "
                    + $"fall from end to end {levelsDb[0] - levelsDb[^1]:0.00} dB"
            );
        }

        plot.ShowLegend(Alignment.UpperRight);
        return plot;
    }
}
