using Beamformer.Dsp.Patterns;
using Beamformer.Host.Views;
using ScottPlot;
using ScottPlot.MultiplotLayouts;
using ScottPlot.TickGenerators;

namespace Beamformer.Host.Plots;

/// <summary>A whole-sphere map above the two principal cuts, in dBi.</summary>
internal static class PatternPlot
{
    private const double RangeDb = 45;

    /// <summary><paramref name="ideal"/>, if given, is drawn dashed in the cuts.</summary>
    public static byte[] Png(FarField field, FarField? ideal, BeamFigures figures, Forecast forecast, string title)
    {
        var topDbi = 5 * Math.Ceiling((figures.DirectivityDbi + 0.5) / 5);
        var steps = Math.Clamp((int)(4 * field.Array.BetaA(field.FrequencyHz)), 360, 900);
        PlotPages.UseSansFont();
        var page = new Multiplot();
        page.AddPlots(3);
        var layout = new CustomGrid();
        layout.Set(page.GetPlot(0), new GridCell(0, 0, 5, 1, 3));
        layout.Set(page.GetPlot(1), new GridCell(3, 0, 5, 2, 2));
        layout.Set(page.GetPlot(2), new GridCell(3, 1, 5, 2, 2));
        page.Layout = layout;

        DrawMap(page.GetPlot(0), field.Sample(steps), figures, forecast, topDbi, title);
        foreach (
            var (index, headingDeg, name, widthDeg) in new[]
            {
                (1, 0, "θ cut", figures.BeamwidthThetaDeg),
                (2, 90, "Cross cut", figures.BeamwidthPhiDeg),
            }
        )
        {
            var plot = page.GetPlot(index);
            double[] offsetsDeg = [.. Enumerable.Range(-2 * steps, (4 * steps) + 1).Select(i => 90.0 * i / steps)];
            double[] Cut(FarField of) =>
                [.. of.CutDbi(figures.Peak, headingDeg, offsetsDeg).Select(levelDbi => Math.Max(levelDbi, topDbi - RangeDb - 5))];
            DrawCut(plot, offsetsDeg, Cut(field), ideal is null ? null : Cut(ideal), topDbi);
            plot.Title(widthDeg is null ? name : $"{name}: {widthDeg:0.0}° wide");
            plot.XLabel($"Angle from the peak, towards rising {(headingDeg == 0 ? "θ" : "φ")} (°)");
        }

        using var image = page.Render(1200, 1000);
        return image.GetImageBytes(ImageFormat.Png);
    }

    private static void DrawMap(Plot plot, PatternGrid grid, BeamFigures figures, Forecast forecast, double topDbi, string title)
    {
        var levels = new double[grid.Rows, grid.Columns + 1];
        for (var row = 0; row < grid.Rows; row++)
        {
            for (var column = 0; column <= grid.Columns; column++)
            {
                levels[row, column] = Math.Max(grid.DirectivityDbi(row, column % grid.Columns), topDbi - RangeDb);
            }
        }

        // The axis holds −θ, so that the north pole is at the top.
        var map = plot.Add.Heatmap(levels);
        var margin = grid.StepDeg / 2;
        map.Rectangle = new CoordinateRect(-margin, 360 + margin, -180 - margin, margin);
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.ManualRange = new ScottPlot.Range(topDbi - RangeDb, topDbi);
        plot.Add.ColorBar(map).Label = "Directivity (dBi)";
        plot.Add.Marker(figures.PeakPhiDeg, -figures.PeakThetaDeg, MarkerShape.Cross, 14, Colors.Black);
        plot.Axes.SetLimits(0, 360, -180, 0);
        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(30);
        plot.Axes.Left.TickGenerator = new NumericFixedInterval(30) { LabelFormatter = value => $"{Math.Abs(value)}" };
        plot.HideGrid();
        plot.Title(
            $"{title}\n{figures.DirectivityDbi:0.00} dBi at θ {figures.PeakThetaDeg:0.0}°, φ {figures.PeakPhiDeg:0.0}°"
                + (figures.SidelobeDb is { } sidelobeDb ? $", highest sidelobe {sidelobeDb:0.0} dB" : "")
                + ExpectedSidelobe(forecast)
        );
        plot.XLabel($"φ (°)\n{forecast.ErrorBasis}", size: 13);
        plot.YLabel("θ (°)");
    }

    private static string ExpectedSidelobe(Forecast forecast) =>
        forecast.ExpectedSidelobeDb is { } medianDb
            ? $"; expect {medianDb:0.0} dB, and nine in ten under {forecast.ExpectedSidelobeP90Db:0.0} dB"
            : "";

    private static void DrawCut(Plot plot, double[] offsetsDeg, double[] levelsDbi, double[]? idealDbi, double topDbi)
    {
        var line = plot.Add.ScatterLine(offsetsDeg, levelsDbi, Color.FromHex("#0072B2"));
        line.LineWidth = 2;
        if (idealDbi is not null)
        {
            var reference = plot.Add.ScatterLine(offsetsDeg, idealDbi, Color.FromHex("#D55E00"));
            (line.LegendText, reference.LegendText, reference.LinePattern) = ("from the codes", "ideal", LinePattern.DenselyDashed);
            plot.ShowLegend(Alignment.LowerCenter, Orientation.Horizontal);
        }

        plot.Axes.SetLimits(-180, 180, topDbi - RangeDb, topDbi);
        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(60);
        plot.YLabel("Directivity (dBi)");
    }
}
