using Beamformer.Host.Views;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Beamformer.Host.Plots;

/// <summary>Pictures of recordings, and of what was located in them.</summary>
internal static class LocatePlot
{
    public static byte[] Png(GridView grid, IReadOnlyList<SourceView> sources, string title)
    {
        var columns = 2 * grid.ThetaSteps;
        var levelsDb = new double[grid.ThetaSteps + 1, columns + 1];
        for (var row = 0; row <= grid.ThetaSteps; row++)
        {
            for (var column = 0; column <= columns; column++)
            {
                levelsDb[row, column] = -grid.StepDb * grid.Levels[(row * columns) + (column % columns)];
            }
        }

        // The axis holds −θ, so that the north pole is at the top.
        PlotPages.UseSansFont();
        using var plot = new Plot();
        var map = plot.Add.Heatmap(levelsDb);
        var margin = 90.0 / grid.ThetaSteps;
        map.Rectangle = new CoordinateRect(-margin, 360 + margin, -180 - margin, margin);
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        plot.Add.ColorBar(map).Label = "Level (dB)";
        foreach (var source in sources)
        {
            plot.Add.Marker(source.PhiDeg, -source.ThetaDeg, MarkerShape.OpenCircle, 22, Colors.Red);
        }

        plot.Axes.SetLimits(0, 360, -180, 0);
        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(30);
        plot.Axes.Left.TickGenerator = new NumericFixedInterval(30) { LabelFormatter = value => $"{Math.Abs(value)}" };
        plot.HideGrid();
        return Finish(plot, title, "φ (°)", "θ (°)");
    }

    public static byte[] ChannelPowers(double[] powersDb, string title)
    {
        PlotPages.UseSansFont();
        using var plot = new Plot();
        plot.Add.ScatterPoints(Generate.Consecutive(powersDb.Length), powersDb, Color.FromHex("#0072B2"));
        return Finish(plot, title, "Channel", "Mean power (dB)");
    }

    private static byte[] Finish(Plot plot, string title, string xLabel, string yLabel)
    {
        plot.Title(title);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        return plot.GetImageBytes(1200, 640, ImageFormat.Png);
    }
}
