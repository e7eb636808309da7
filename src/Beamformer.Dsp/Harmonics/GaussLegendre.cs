using MathNet.Numerics.Integration;

namespace Beamformer.Dsp.Harmonics;

/// <summary>Nodes and weights over an interval, in panels short enough for an integrand that turns through the given phase.</summary>
internal readonly struct GaussLegendre(double from, double to, double totalPhaseRad)
{
    // One of the sizes that Math.NET tabulates to full precision; it computes other sizes only to 1e-10.
    private static readonly GaussLegendreRule Panel = new(0, 1, 32);

    private readonly int _panels = 1 + (int)(totalPhaseRad / 40);

    public int Count => _panels * Panel.Order;

    public (double X, double Weight) this[int node]
    {
        get
        {
            var (panel, i) = Math.DivRem(node, Panel.Order);
            var width = (to - from) / _panels;
            return (from + ((panel + Panel.GetAbscissa(i)) * width), Panel.GetWeight(i) * width);
        }
    }
}
