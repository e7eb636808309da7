using Beamformer.Dsp.Elements;
using ScottPlot;

namespace Figures;

/// <summary>Fig. 3: isotropic elements leave zeros in the mode strengths, and raised-cosine ones do not.</summary>
internal static class ModeStrengthFigure
{
    public static void Draw(string path) => Chart.Save(path, Panel(1), Panel(3));

    private static Plot Panel(int l)
    {
        var radiiWavelengths = Chart.Steps(0.002, 4, 2000);
        double[] Strengths(ElementPattern element) =>
            [.. radiiWavelengths.Select(radius => element.ModeStrengths(Math.Tau * radius, l)[l].Magnitude)];
        double[] isotropic = Strengths(ElementPattern.Isotropic),
            raisedCosine = Strengths(ElementPattern.RaisedCosine);
        Console.WriteLine($"Fig. 3  l = {l}, zeros up to a/λ = 4: {Zeros(isotropic)} (isotropic), {Zeros(raisedCosine)} (raised cosine)");

        var plot = Chart.Panel($"Mode strength of degree {l}", "a/λ", "|b|");
        plot.Curve("raised cosine", radiiWavelengths, raisedCosine);
        plot.Curve("isotropic", radiiWavelengths, isotropic);
        plot.Axes.SetLimits(0, 4, 0, 1.1 * raisedCosine.Max());
        plot.ShowLegend(Alignment.UpperRight);
        return plot;
    }

    // A sampled zero is a deep minimum. The raised cosine has shallow ones.
    private static int Zeros(double[] values) =>
        Enumerable
            .Range(1, values.Length - 2)
            .Count(i => values[i] < values[i - 1] && values[i] < values[i + 1] && values[i] < values.Max() / 100);
}
