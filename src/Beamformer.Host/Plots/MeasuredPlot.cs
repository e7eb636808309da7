using Beamformer.Dsp.Formats;
using Beamformer.Host.Measuring;
using ScottPlot;

namespace Beamformer.Host.Plots;

internal static class MeasuredPlot
{
    public static byte[] Png(MeasuredPattern pattern)
    {
        PlotPages.UseSansFont();
        using var plot = new Plot();
        plot.Add.ScatterLine(pattern.OffsetsDeg, pattern.PredictedDb, Color.FromHex("#0072B2")).LegendText = "predicted";
        plot.Add.ScatterPoints(pattern.OffsetsDeg, pattern.MeasuredDb, Color.FromHex("#D55E00")).LegendText = "measured";
        plot.Axes.SetLimits(
            pattern.OffsetsDeg[0],
            Math.Max(pattern.OffsetsDeg[^1], pattern.OffsetsDeg[0] + 1),
            -50,
            Math.Max(0, pattern.MeasuredDb.Max()) + 3
        );
        plot.ShowLegend(Alignment.UpperRight);
        plot.Title($"{(pattern.Cut == PatternCut.Theta ? "θ" : pattern.Cut)} cut at {FrequencyText.Format(pattern.FrequencyHz)}");
        plot.XLabel("Angle from the beam's axis (°)");
        plot.YLabel("Level (dB)");
        return plot.GetImageBytes(1000, 600, ImageFormat.Png);
    }
}
