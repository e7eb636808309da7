using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Host.Views;
using ScottPlot;
using ScottPlot.MultiplotLayouts;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace Beamformer.Host.Plots;

internal enum PatternStyle
{
    Level,

    /// <summary>Levels, with the cuts as polar diagrams.</summary>
    Polar,
    Phase,
}

/// <summary>A whole-sphere map above the two principal cuts.</summary>
internal static class PatternPlot
{
    private const double RangeDb = 45;

    // Further under the peak, the phase is mostly that of the codes' rounding.
    private const double PhaseRangeDb = 35;

    private static readonly Color CodesColour = Color.FromHex("#0072B2");
    private static readonly Color IdealColour = Color.FromHex("#D55E00");

    // The console's cyclic scale, from −180° to 180°.
    private static readonly string[] PhaseColours =
    [
        "#40204f",
        "#97343f",
        "#db6a2a",
        "#f2b46d",
        "#f1ece6",
        "#8fc0e8",
        "#3f7fd6",
        "#3d3f9e",
        "#40204f",
    ];

    /// <summary><paramref name="ideal"/>, if given, is drawn dashed in the cuts. A phase plot has <paramref name="ring"/> for its second cut.</summary>
    public static byte[] Png(
        FarField field,
        FarField? ideal,
        BeamFigures figures,
        Forecast forecast,
        string title,
        PatternStyle style,
        ModeRing? ring,
        IReadOnlyList<KeepOutZone> zones
    )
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

        var phaseFloorDbi = figures.DirectivityDbi - PhaseRangeDb;
        if (style == PatternStyle.Phase)
        {
            DrawPhaseMap(page.GetPlot(0), field.Sample(steps), phaseFloorDbi);
        }
        else
        {
            DrawLevelMap(page.GetPlot(0), field.Sample(steps), topDbi);
        }

        ZoneOutlines.Draw(page.GetPlot(0), zones, field.Array.Mounting);
        LabelMap(page.GetPlot(0), figures, forecast, title);
        var offsetsDeg = Cuts.OffsetsDeg(steps);
        CutPath[] paths =
        [
            GreatCircle("θ cut", 0, figures.BeamwidthThetaDeg),
            style == PatternStyle.Phase && ring is not null
                ? new CutPath("Round the mode's axis, through the peak", "The mode's own φ (°)", ring.Directions(offsetsDeg))
                : GreatCircle("Cross cut", 90, figures.BeamwidthPhiDeg),
        ];
        foreach (var (index, path) in paths.Index())
        {
            var plot = page.GetPlot(index + 1);
            DrawCutAxes(plot, style, topDbi);
            DrawCut(plot, Trace(field, path), ideal is null ? null : Trace(ideal, path), style);
            plot.Title(path.Title);
            plot.XLabel(path.AngleLabel);
        }

        using var image = page.Render(1200, 1000);
        return image.GetImageBytes(ImageFormat.Png);

        CutPath GreatCircle(string name, double headingDeg, double? widthDeg) =>
            new(
                widthDeg is null ? name : $"{name}: {widthDeg:0.0}° wide",
                $"Angle from the peak, towards rising {(headingDeg == 0 ? "θ" : "φ")} (°)",
                Cuts.Directions(figures.Peak, headingDeg, offsetsDeg)
            );

        Coordinates[] Trace(FarField of, CutPath path) =>
            [.. offsetsDeg.Zip(path.Directions, (offsetDeg, direction) => Place(offsetDeg, FieldPoint.Of(of, direction)))];

        Coordinates Place(double offsetDeg, FieldPoint point) =>
            style switch
            {
                PatternStyle.Phase => new Coordinates(offsetDeg, PhaseAbove(phaseFloorDbi, point)),
                PatternStyle.Polar => OnDial(offsetDeg, RangeDb + point.DirectivityDbi - topDbi),
                _ => new Coordinates(offsetDeg, Math.Max(point.DirectivityDbi, topDbi - RangeDb - 5)),
            };
    }

    private static double PhaseAbove(double floorDbi, FieldPoint point) =>
        point is { PhaseDeg: { } phaseDeg } && point.DirectivityDbi > floorDbi ? phaseDeg : double.NaN;

    /// <summary>Clockwise from the top.</summary>
    private static Coordinates OnDial(double angleDeg, double radiusDb)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(angleDeg));
        return new Coordinates(Math.Max(radiusDb, 0) * sin, Math.Max(radiusDb, 0) * cos);
    }

    private static void DrawLevelMap(Plot plot, PatternGrid grid, double topDbi)
    {
        var map = AddMap(plot, grid, (row, column) => Math.Max(grid.DirectivityDbi(row, column), topDbi - RangeDb));
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.ManualRange = new ScottPlot.Range(topDbi - RangeDb, topDbi);
        plot.Add.ColorBar(map).Label = "Directivity (dBi)";
    }

    private static void DrawPhaseMap(Plot plot, PatternGrid grid, double floorDbi)
    {
        var map = AddMap(plot, grid, (row, column) =>
            PhaseAbove(floorDbi, FieldPoint.Of(grid.DirectivityDbi(row, column), grid[row, column]))
        );
        map.Colormap = new ScottPlot.Colormaps.CustomInterpolated([.. PhaseColours.Select(hex => Color.FromHex(hex))]);
        map.ManualRange = new ScottPlot.Range(-180, 180);
        plot.DataBackground.Color = Colors.Gray;
        plot.Add.ColorBar(map).Label = $"Phase (°); grey from {PhaseRangeDb} dB under the peak";
    }

    private static Heatmap AddMap(Plot plot, PatternGrid grid, Func<int, int, double> valueAt)
    {
        var values = new double[grid.Rows, grid.Columns + 1];
        for (var row = 0; row < grid.Rows; row++)
        {
            for (var column = 0; column <= grid.Columns; column++)
            {
                values[row, column] = valueAt(row, column % grid.Columns);
            }
        }

        // The axis holds −θ, so that the north pole is at the top.
        var map = plot.Add.Heatmap(values);
        var margin = grid.StepDeg / 2;
        map.Rectangle = new CoordinateRect(-margin, 360 + margin, -180 - margin, margin);
        return map;
    }

    private static void LabelMap(Plot plot, BeamFigures figures, Forecast forecast, string title)
    {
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

    private static void DrawCutAxes(Plot plot, PatternStyle style, double topDbi)
    {
        if (style == PatternStyle.Polar)
        {
            DrawDial(plot, topDbi);
            return;
        }

        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(60);
        if (style == PatternStyle.Phase)
        {
            plot.Axes.SetLimits(-180, 180, -250, 190);
            plot.Axes.Left.TickGenerator = new NumericFixedInterval(90);
            plot.YLabel("Phase (°)");
        }
        else
        {
            plot.Axes.SetLimits(-180, 180, topDbi - RangeDb, topDbi);
            plot.YLabel("Directivity (dBi)");
        }
    }

    private static void DrawDial(Plot plot, double topDbi)
    {
        for (var angleDeg = -150; angleDeg <= 180; angleDeg += 30)
        {
            plot.Add.Line(Coordinates.Origin, OnDial(angleDeg, RangeDb)).Color = Colors.LightGray;
            plot.Add.Text($"{angleDeg}°", OnDial(angleDeg, RangeDb + 6)).Alignment = Alignment.MiddleCenter;
        }

        for (var radiusDb = RangeDb; radiusDb > 10; radiusDb -= 10)
        {
            plot.Add.Circle(Coordinates.Origin, radiusDb).LineColor = Colors.LightGray;
            var level = $"{topDbi - RangeDb + radiusDb}{(radiusDb == RangeDb ? " dBi" : "")}";
            plot.Add.Text(level, OnDial(105, radiusDb)).Alignment = Alignment.MiddleLeft;
        }

        plot.HideGrid();
        plot.Axes.FrameWidth(0);
        plot.Axes.Bottom.TickGenerator = new NumericManual();
        plot.Axes.Left.TickGenerator = new NumericManual();
        var reachDb = RangeDb + 10;
        plot.Axes.SetLimits(-reachDb, reachDb, -reachDb, reachDb);
        plot.Axes.SquareUnits();
    }

    private static void DrawCut(Plot plot, Coordinates[] fromCodes, Coordinates[]? ideal, PatternStyle style)
    {
        // Dots, since a line would join the two ends of a turn.
        Scatter Add(Coordinates[] points, Color colour, float widthPx)
        {
            var trace =
                style == PatternStyle.Phase
                    ? plot.Add.ScatterPoints(Array.FindAll(points, point => !double.IsNaN(point.Y)), colour)
                    : plot.Add.ScatterLine(points, colour);
            trace.LineWidth = style == PatternStyle.Phase ? 0 : widthPx;
            trace.MarkerSize = style == PatternStyle.Phase ? 2 * widthPx : 0;
            return trace;
        }

        var line = Add(fromCodes, CodesColour, 2);
        if (ideal is null)
        {
            return;
        }

        var reference = Add(ideal, IdealColour, 1);
        line.LegendText = "from the codes";
        reference.LegendText = "ideal";
        reference.LinePattern = LinePattern.DenselyDashed;
        if (style == PatternStyle.Polar)
        {
            plot.ShowLegend(Alignment.LowerRight, Orientation.Vertical);
        }
        else
        {
            plot.ShowLegend(Alignment.LowerCenter, Orientation.Horizontal);
        }
    }

    private sealed record CutPath(string Title, string AngleLabel, IEnumerable<Direction> Directions);
}
