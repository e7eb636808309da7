using Beamformer.Dsp.Formats;
using Beamformer.Host.Views;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Beamformer.Host.Plots;

/// <summary>A mode's strength and error against a/λ, above a beam's spectrum by degree and by mode.</summary>
internal static class ModesPlot
{
    private const double RangeDb = 60;

    private static readonly Color Blue = Color.FromHex("#0072B2");
    private static readonly Color Orange = Color.FromHex("#D55E00");
    private static readonly Color Green = Color.FromHex("#009E73");
    private static readonly Color Purple = Color.FromHex("#CC79A7");

    public static byte[] Png(ModesView curves, SpectrumView? spectrum, string name)
    {
        PlotPages.UseSansFont();
        var rows = spectrum is null ? 1 : 2;
        var page = new Multiplot();
        page.AddPlots(2 * rows);
        page.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, 2);
        DrawStrength(page.GetPlot(0), curves, name);
        DrawError(page.GetPlot(1), curves);
        if (spectrum is not null)
        {
            DrawDegrees(page.GetPlot(2), spectrum);
            DrawModes(page.GetPlot(3), spectrum.Radiated);
        }

        using var image = page.Render(1300, 480 * rows);
        return image.GetImageBytes(ImageFormat.Png);
    }

    private static void DrawStrength(Plot plot, ModesView curves, string name)
    {
        AddRadiusAxis(plot, curves);
        var radii = curves.RadiiWavelengths;
        AddLine(plot, "isotropic", radii, [.. curves.IsotropicDb], Green, LinePattern.Solid, width: 1);
        AddLine(plot, "this array, all modes", radii, curves.AmplitudeDb, Purple, LinePattern.Solid);
        AddLine(plot, "this array", radii, curves.StrengthDb, Blue, LinePattern.Solid, width: 3);
        AddLine(plot, "raised cosine", radii, [.. curves.RaisedCosineDb], Orange, LinePattern.DenselyDashed);
        var topDb = 5 + curves.RaisedCosineDb.Concat(curves.AmplitudeDb.OfType<double>()).Max();
        plot.Axes.SetLimitsY(topDb - RangeDb, topDb);
        plot.Title($"{name}\nStrength of mode ({curves.L}, {curves.M})");
        plot.YLabel("Strength (dB)");
        plot.ShowLegend(Alignment.LowerRight);
    }

    private static void DrawError(Plot plot, ModesView curves)
    {
        AddRadiusAxis(plot, curves);
        AddLine(plot, "", curves.RadiiWavelengths, curves.ErrorDb, Blue, LinePattern.Solid);
        plot.Axes.SetLimitsY(-80, 20);
        plot.Title($"Unquantised and uncompensated\nSampling error of mode ({curves.L}, {curves.M})");
        plot.YLabel("Error (dB)");
    }

    private static void AddRadiusAxis(Plot plot, ModesView curves)
    {
        var band = plot.Add.HorizontalSpan(curves.BandMinWavelengths, curves.BandMaxWavelengths, Colors.Gray.WithAlpha(0.15));
        band.LineColor = Colors.Gray;
        band.LineWidth = 1;
        plot.Axes.SetLimitsX(0, curves.RadiiWavelengths[^1]);
        plot.XLabel("a/λ, with the band shaded");
    }

    private static void DrawDegrees(Plot plot, SpectrumView spectrum)
    {
        double[] degrees = [.. spectrum.Radiated.DegreesDb.Select((_, l) => (double)l)];
        AddLine(plot, "from the codes", degrees, [.. spectrum.Radiated.DegreesDb], Blue, LinePattern.Solid, width: 3);
        AddLine(plot, "ideal", degrees, [.. spectrum.Ideal.DegreesDb], Orange, LinePattern.DenselyDashed);
        if (spectrum.Wanted is { } wanted)
        {
            plot.Add.Markers(degrees, wanted.DegreesDb, MarkerShape.OpenCircle, 10, Colors.Black).LegendText = "wanted";
        }

        plot.Axes.SetLimits(-0.5, degrees[^1] + 0.5, -80, 5);
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.Title(
            $"The beam at {FrequencyText.Format(spectrum.FrequencyHz)}"
                + (spectrum.Radiated.ErrorDb is { } errorDb ? $": error {errorDb:0.0} dB" : "")
        );
        plot.XLabel("Degree l");
        plot.YLabel("Share of the power (dB)");
        plot.ShowLegend(Alignment.UpperRight);
    }

    private static void DrawModes(Plot plot, ModeSharesView shares)
    {
        var maxDegree = shares.ModesDb.Length - 1;
        var cells = new double[(2 * maxDegree) + 1, maxDegree + 1];
        for (var l = 0; l <= maxDegree; l++)
        {
            for (var m = -maxDegree; m <= maxDegree; m++)
            {
                cells[maxDegree - m, l] = Math.Abs(m) > l ? double.NaN : Math.Max(shares.ModesDb[l][l + m], -RangeDb);
            }
        }

        var map = plot.Add.Heatmap(cells);
        var area = new CoordinateRect(-0.5, maxDegree + 0.5, -maxDegree - 0.5, maxDegree + 0.5);
        map.Rectangle = area;
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.ManualRange = new ScottPlot.Range(-RangeDb, 0);
        plot.Add.ColorBar(map).Label = "Share of the power (dB)";
        plot.Axes.SetLimits(area);
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.Axes.Left.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.HideGrid();
        plot.Title("Its modes, from the codes");
        plot.XLabel("Degree l");
        plot.YLabel("Order m");
    }

    private static void AddLine(Plot plot, string name, double[] xs, double?[] ys, Color colour, LinePattern pattern, float width = 2)
    {
        Coordinates[] points =
        [
            .. xs.Zip(ys).Where(point => point.Second is not null).Select(point => new Coordinates(point.First, point.Second!.Value)),
        ];
        if (points.Length == 0)
        {
            return;
        }

        var line = plot.Add.Scatter(points, colour);
        line.LegendText = name;
        line.LineWidth = width;
        line.LinePattern = pattern;
        line.MarkerSize = points.Length < 5 ? 8 : 0;
    }
}
