using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Modes;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using ScottPlot;

namespace Figures;

/// <summary>Fig. 2: the amplitude and phase that 3612 elements radiate when driven with Y_3^2.</summary>
internal static class PatternFigure
{
    public static void Draw(string path)
    {
        var isotropic = new AntennaArray(19, 3.33) { Element = ElementPattern.Isotropic };
        static double ErrorDb(AntennaArray array) => new DrivenMode(array, 3, 2).At(Paper.OneMetreHz).ErrorDb;
        Console.WriteLine(
            $"Fig. 2  error {ErrorDb(isotropic):0.0} dB (isotropic), {ErrorDb(new AntennaArray(19, 3.33)):0.0} dB (raised cosine)"
        );
        var grid = new BeamSolver(isotropic)
            .Solve(
                new()
                {
                    FrequencyHz = Paper.OneMetreHz,
                    Beams = [Paper.Mode],
                    Compensation = Compensation.None,
                }
            )
            .IdealField()
            .Sample(90);
        Chart.Save(
            path,
            Map("|D| of mode (3, 2), N = 3612, a/λ = 3.33", grid, field => field.Magnitude, new ScottPlot.Colormaps.Viridis()),
            Map("Phase of D (°)", grid, field => double.RadiansToDegrees(field.Phase), new ScottPlot.Colormaps.Grayscale())
        );
    }

    private static Plot Map(string title, PatternGrid grid, Func<Complex, double> value, IColormap colours)
    {
        var values = new double[grid.Rows, grid.Columns];
        for (var row = 0; row < grid.Rows; row++)
        {
            for (var column = 0; column < grid.Columns; column++)
            {
                values[row, column] = value(grid[row, column]);
            }
        }

        var plot = Chart.Panel(title, "φ (°)", "θ (°)");
        var map = plot.Add.Heatmap(values);
        var halfDeg = grid.StepDeg / 2;
        map.Colormap = colours;
        map.FlipVertically = true;
        map.Rectangle = new CoordinateRect(-halfDeg, 360 - halfDeg, -halfDeg, 180 + halfDeg);
        plot.Add.ColorBar(map);
        plot.Axes.SetLimits(0, 360 - halfDeg, 180, 0);
        plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericFixedInterval(60);
        plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.NumericFixedInterval(30);
        return plot;
    }
}
