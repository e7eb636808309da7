using MathNet.Numerics.Integration;

namespace Beamformer.Dsp.Harmonics;

internal static class GaussLegendre
{
    // One of the sizes that Math.NET tabulates to full precision; it computes other sizes only to 1e-10.
    private static readonly GaussLegendreRule Panel = new(0, 1, 32);

    /// <summary>Nodes and weights over an interval, in panels short enough for an integrand that turns through this phase.</summary>
    public static IEnumerable<(double X, double Weight)> Nodes(double from, double to, double totalPhaseRad)
    {
        var panels = 1 + (int)(totalPhaseRad / 40);
        var width = (to - from) / panels;
        for (var panel = 0; panel < panels; panel++)
        {
            for (var i = 0; i < Panel.Order; i++)
            {
                yield return (from + ((panel + Panel.GetAbscissa(i)) * width), Panel.GetWeight(i) * width);
            }
        }
    }
}
