using Beamformer.Dsp.Design;
using Beamformer.Host.Views;
using ScottPlot;
using ScottPlot.MultiplotLayouts;
using ScottPlot.TickGenerators;

namespace Beamformer.Host.Plots;

/// <summary>A map for each array, above charts of the band, the bits and the yield that the arrays share.</summary>
internal static class AssessmentPlot
{
    // A narrower scale would make much of rounding noise, and a wider one would hide the differences that matter.
    private const double LeastSpanDb = 0.5;
    private const double MostSpanDb = 20;

    private static readonly Color[] ArrayColours = [Color.FromHex("#0072B2"), Color.FromHex("#D55E00")];

    public static byte[] Png(IReadOnlyList<AssessmentReport> reports)
    {
        PlotPages.UseSansFont();
        var page = new Multiplot();
        page.AddPlots(reports.Count + 3);
        var layout = new CustomGrid();
        var charts = Enumerable.Range(reports.Count, 3).Select(page.GetPlot).ToArray();
        foreach (var (column, chart) in charts.Index())
        {
            layout.Set(chart, new GridCell(1, column, 2, charts.Length));
        }

        var scale = ScaleOf(reports);
        foreach (var (index, report) in reports.Index())
        {
            layout.Set(page.GetPlot(index), new GridCell(0, index, 2, reports.Count));
            var prefix = reports.Count > 1 ? $"{(char)('A' + index)}: " : "";
            DrawMap(page.GetPlot(index), report with { Name = prefix + report.Name }, scale);
            DrawCurves(charts, report.Assessment, ArrayColours[index], prefix);
        }

        page.Layout = layout;
        Label(charts[0], "Across the band", "Frequency (GHz)", "Directivity (dBi)", Alignment.LowerRight);
        Label(charts[1], "What bits cost", "Bits", "Directivity lost (dB)", Alignment.UpperRight);
        Label(charts[2], "Sidelobes under errors", "Highest sidelobe (dB)", "Arrays that keep under it (%)", Alignment.LowerRight);
        charts[1].Axes.Bottom.TickGenerator = new NumericFixedInterval(1);
        if (reports[0].Assessment.SidelobeLimitDb is { } limitDb)
        {
            charts[2].Add.VerticalLine(limitDb, 1, Colors.Gray);
        }

        using var image = page.Render(1500, 1000);
        return image.GetImageBytes(ImageFormat.Png);
    }

    private static ScottPlot.Range ScaleOf(IReadOnlyList<AssessmentReport> reports)
    {
        var coverages = reports.Select(report => report.Assessment.Coverage).ToArray();
        var topDbi = coverages.Max(coverage => coverage.MapDbi.SelectMany(row => row).Max() ?? coverage.WorstDbi);
        var spanDb = Math.Clamp(topDbi - coverages.Min(coverage => coverage.WorstDbi), LeastSpanDb, MostSpanDb);
        return new ScottPlot.Range(topDbi - spanDb, topDbi);
    }

    private static void DrawMap(Plot plot, AssessmentReport report, ScottPlot.Range scale)
    {
        var coverage = report.Assessment.Coverage;
        var columns = coverage.MapDbi[0].Count;
        var levelsDbi = new double[coverage.MapDbi.Count, columns + 1];
        foreach (var (row, cells) in coverage.MapDbi.Index())
        {
            for (var column = 0; column <= columns; column++)
            {
                levelsDbi[row, column] = cells[column % columns] ?? double.NaN;
            }
        }

        // The axis holds −θ, so that the north pole is at the top.
        var map = plot.Add.Heatmap(levelsDbi);
        var margin = coverage.StepDeg / 2;
        map.Rectangle = new CoordinateRect(-margin, 360 + margin, -180 - margin, margin);
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.ManualRange = scale;
        plot.Add.ColorBar(map).Label = "Worst directivity over the band (dBi)";
        plot.Add.Marker(coverage.WorstPhiDeg, -coverage.WorstThetaDeg, MarkerShape.OpenCircle, 18, Colors.Red);
        plot.Axes.SetLimits(0, 360, -180, 0);
        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(30);
        plot.Axes.Left.TickGenerator = new NumericFixedInterval(30) { LabelFormatter = value => $"{Math.Abs(value)}" };
        plot.HideGrid();
        plot.Title(
            $"{report.Name}\n{report.Assessment.Elements} elements, {coverage.WorstDbi:0.00} dBi at worst, predicted from the codes"
        );
        plot.XLabel("φ of the aim (°)");
        plot.YLabel("θ of the aim (°)");
    }

    private static void DrawCurves(Plot[] charts, Assessment assessment, Color colour, string prefix)
    {
        void Curve(Plot plot, string name, IEnumerable<double> xs, IEnumerable<double> ys, bool isDashed, float markerPx = 6)
        {
            var line = plot.Add.Scatter(xs.ToArray(), ys.ToArray(), colour);
            line.LegendText = prefix + name;
            line.LineWidth = 2;
            line.MarkerSize = markerPx;
            line.LinePattern = isDashed ? LinePattern.DenselyDashed : LinePattern.Solid;
        }

        void Bits(string name, IReadOnlyList<BitCost> costs, bool isDashed) =>
            Curve(charts[1], name, costs.Select(cost => (double)cost.Bits!), costs.Select(cost => cost.LossDb), isDashed);

        var frequenciesGHz = assessment.Coverage.FrequenciesHz.Select(frequencyHz => frequencyHz / 1e9).ToArray();
        Curve(charts[0], "worst aim", frequenciesGHz, assessment.Coverage.WorstByFrequencyDbi, isDashed: false);
        Curve(charts[0], "best aim", frequenciesGHz, assessment.Coverage.BestByFrequencyDbi, isDashed: true);
        Bits("phase", assessment.PhaseBits, isDashed: false);
        Bits("attenuator", assessment.AttenuatorBits, isDashed: true);
        foreach (var estimate in assessment.Yields.Where(estimate => estimate.SidelobePercentilesDb.Count > 0))
        {
            var hasDead = estimate.DeadPercent > 0;
            var name = hasDead ? $"and {estimate.DeadPercent} % dead" : $"{estimate.PhaseErrorDeg}°, {estimate.GainErrorDb} dB";
            Curve(charts[2], name, estimate.SidelobePercentilesDb, Generate.Consecutive(101), hasDead, markerPx: 0);
        }
    }

    private static void Label(Plot plot, string title, string xLabel, string yLabel, Alignment legendAt)
    {
        plot.Title(title);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.ShowLegend(legendAt);
    }
}
