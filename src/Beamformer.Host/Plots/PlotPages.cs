using ScottPlot;
using SkiaSharp;

namespace Beamformer.Host.Plots;

internal static class PlotPages
{
    private static readonly string[] SansFonts = ["DejaVu Sans", "Segoe UI", "Helvetica", "Liberation Sans", "Noto Sans"];

    /// <summary>Without fontconfig, the library's default is whichever font it finds first.</summary>
    public static void UseSansFont() =>
        Fonts.Default = SansFonts.FirstOrDefault(SKFontManager.Default.FontFamilies.Contains) ?? Fonts.Default;
}
