using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Beamformer.Host.Plots;

/// <summary>What <c>inspect</c> draws.</summary>
internal static class FilePlots
{
    private const int MaxCurvePorts = 4;
    private const int MaxNumberedElements = 128;
    private const double PatternRangeDb = 40;
    private const double FloorDb = -200;

    /// <summary>Curves for a few ports, and otherwise the matrix at the middle frequency.</summary>
    public static byte[] Network(SParameters network, string name) =>
        Png(plot =>
        {
            var frequenciesHz = network.FrequenciesHz;
            if (network.Ports > MaxCurvePorts || frequenciesHz.Length == 1)
            {
                var frequencyHz = frequenciesHz[frequenciesHz.Length / 2];
                var matrix = network.At(frequencyHz);
                Map(
                    plot,
                    network.Ports,
                    network.Ports,
                    (row, column) => matrix[row, column].Magnitude,
                    80,
                    "|S| (dB)",
                    new CoordinateRect(0.5, network.Ports + 0.5, -network.Ports - 0.5, -0.5)
                );
                Axes(plot, Math.Ceiling(network.Ports / 16.0), "Driven port", "Receiving port");
                plot.Title($"{name}, {FrequencyText.Format(frequencyHz, 6)}");
                return;
            }

            Complex[][,] matrices = [.. frequenciesHz.Select(network.At)];
            plot.Add.Palette = new ScottPlot.Palettes.Category20();
            for (var entry = 0; entry < network.Ports * network.Ports; entry++)
            {
                var (row, column) = Math.DivRem(entry, network.Ports);
                if (matrices.Any(matrix => matrix[row, column] != 0))
                {
                    var line = plot.Add.ScatterLine(
                        frequenciesHz.Select(hz => hz / 1e9).ToArray(),
                        matrices.Select(matrix => Db(matrix[row, column].Magnitude)).ToArray()
                    );
                    (line.LegendText, line.LineWidth) = ($"S{row + 1}{column + 1}", 2);
                }
            }

            plot.ShowLegend(Edge.Right);
            plot.Title(name);
            plot.XLabel("Frequency (GHz)");
            plot.YLabel("|S| (dB)");
        });

    /// <summary>The middle frequency: a map of a whole pattern, and otherwise the rows against the angle that varies most.</summary>
    public static byte[] Pattern(PatternFile file, string name) =>
        Png(plot =>
        {
            var middle = file.Rows.Blocks.Count / 2;
            var block = file.Rows.Blocks.OrderBy(other => other.FrequencyHz).ElementAt(middle);
            plot.Title(block.FrequencyHz is { } frequencyHz ? $"{name}, {FrequencyText.Format(frequencyHz, 6)}" : name);
            if (file.Unfitness is null)
            {
                var pattern = file.ToPattern();
                Map(
                    plot,
                    181,
                    361,
                    (thetaDeg, phiDeg) =>
                        pattern.At(middle, Direction.FromAngles(thetaDeg, phiDeg)) is var (eTheta, ePhi)
                            ? Math.Sqrt(eTheta.Power() + ePhi.Power())
                            : 0,
                    PatternRangeDb,
                    "|E| (dB, on the file's scale)",
                    new CoordinateRect(-0.5, 360.5, -180.5, 0.5)
                );
                Axes(plot, 30, "φ (°)", "θ (°)");
                return;
            }

            var alongTheta =
                block.Points.DistinctBy(point => point.ThetaDeg).Count() >= block.Points.DistinctBy(point => point.PhiDeg).Count();
            double[] anglesDeg = [.. block.Points.Select(point => alongTheta ? point.ThetaDeg : point.PhiDeg)];
            var floorDb = Db(block.Points.Max(point => point.Magnitude)) - PatternRangeDb;
            plot
                .Add.ScatterPoints(anglesDeg, block.Points.Select(point => Math.Max(Db(point.ETheta.Magnitude), floorDb)).ToArray())
                .LegendText = "Eθ";
            plot
                .Add.ScatterPoints(anglesDeg, block.Points.Select(point => Math.Max(Db(point.EPhi.Magnitude), floorDb)).ToArray())
                .LegendText = "Eφ";
            plot.ShowLegend(Edge.Right);
            plot.XLabel(alongTheta ? "θ (°)" : "φ (°)");
            plot.YLabel("|E| (dB, on the file's scale)");
        });

    public static byte[] Positions(Direction[] directions, string name) =>
        Png(plot =>
        {
            var isNumbered = directions.Length <= MaxNumberedElements;
            plot
                .Add.ScatterPoints(
                    directions.Select(direction => direction.PhiDeg).ToArray(),
                    directions.Select(direction => -direction.ThetaDeg).ToArray()
                )
                .MarkerSize = isNumbered ? 8 : 3;
            foreach (var (element, direction) in isNumbered ? directions.Index() : [])
            {
                plot.Add.Text($" {element}", direction.PhiDeg, -direction.ThetaDeg);
            }

            plot.Axes.SetLimits(-8, 368, -188, 8);
            Axes(plot, 30, "φ (°)", "θ (°)");
            plot.Title($"{name}: {directions.Length} elements");
        });

    private static double Db(double amplitude) => Math.Max(Units.AmplitudeToDb(amplitude), FloorDb);

    private static byte[] Png(Action<Plot> draw)
    {
        PlotPages.UseSansFont();
        using var plot = new Plot();
        draw(plot);
        return plot.GetImageBytes(1200, 700, ImageFormat.Png);
    }

    private static void Map(
        Plot plot,
        int rows,
        int columns,
        Func<int, int, double> amplitude,
        double rangeDb,
        string label,
        CoordinateRect extent
    )
    {
        var levelsDb = new double[rows, columns];
        var topDb = FloorDb;
        for (var cell = 0; cell < levelsDb.Length; cell++)
        {
            topDb = Math.Max(topDb, levelsDb[cell / columns, cell % columns] = Db(amplitude(cell / columns, cell % columns)));
        }

        var map = plot.Add.Heatmap(levelsDb);
        (map.Rectangle, map.Colormap, map.ManualRange) = (
            extent,
            new ScottPlot.Colormaps.Viridis(),
            new ScottPlot.Range(topDb - rangeDb, topDb)
        );
        plot.Add.ColorBar(map).Label = label;
        plot.Axes.SetLimits(extent);
        plot.HideGrid();
    }

    /// <summary>The upright axis holds the negative of what it shows, so that the first row is at the top.</summary>
    private static void Axes(Plot plot, double tickStep, string across, string down)
    {
        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(tickStep);
        plot.Axes.Left.TickGenerator = new NumericFixedInterval(tickStep) { LabelFormatter = value => $"{Math.Abs(value)}" };
        plot.XLabel(across);
        plot.YLabel(down);
    }
}
