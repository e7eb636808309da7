using ScottPlot;

namespace Figures;

/// <summary>The look that the figures share.</summary>
internal static class Chart
{
    public static double[] Steps(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => from + ((to - from) * i / (count - 1)))];

    public static Plot Panel(string title, string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.Title(title, 15);
        plot.XLabel(xLabel, 14);
        plot.YLabel(yLabel, 14);
        return plot;
    }

    public static void Curve(this Plot plot, string name, double[] xs, IEnumerable<double> ys, bool dashed = false)
    {
        var line = plot.Add.ScatterLine(xs, ys.ToArray());
        line.LegendText = name;
        line.LineWidth = 2;
        line.LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
    }

    public static void Save(string path, params Plot[] panels)
    {
        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        figure.RemovePlot(figure.GetPlot(0));
        foreach (var panel in panels)
        {
            figure.AddPlot(panel);
        }

        figure.SavePng(path, 520 * panels.Length, 400);
    }
}
