using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using ScottPlot;

namespace Beamformer.Host.Plots;

/// <summary>Keep-out zones on a map with φ across and −θ up.</summary>
internal static class ZoneOutlines
{
    private const double StepDeg = 0.5;

    private static readonly Color Ink = Color.FromHex("#FFC247");

    public static void Draw(Plot plot, IEnumerable<KeepOutZone> zones, Mounting mounting)
    {
        foreach (var zone in zones)
        {
            var edge = new ZoneShape(zone, mounting).Edge(StepDeg).ToArray();
            foreach (var piece in Pieces(edge))
            {
                plot.Add.ScatterLine(piece, Colors.Black).LineWidth = 4;
                plot.Add.ScatterLine(piece, Ink).LineWidth = 2;
            }

            // At the lowest point of the edge, and of several such the one nearest to the map's middle.
            var anchor = edge.OrderByDescending(at => Math.Round(at.ThetaDeg)).ThenBy(at => Math.Abs(at.PhiDeg - 180)).First();
            var label = plot.Add.Text(
                $"{zone.Name}: at most {ZoneGate.LimitOf(zone)}",
                Math.Clamp(anchor.PhiDeg, 45, 315),
                -Math.Min(anchor.ThetaDeg + 3, 170)
            );
            label.Alignment = Alignment.UpperCenter;
            label.LabelFontColor = Ink;
            label.LabelBackgroundColor = Colors.Black.WithAlpha(0.75);
            label.LabelPadding = 2;
        }
    }

    /// <summary>The closed edge, cut where it leaves by one side of the map and comes back by the other.</summary>
    private static IEnumerable<Coordinates[]> Pieces(Direction[] edge)
    {
        List<Coordinates> piece = [];
        foreach (var at in edge.Append(edge[0]))
        {
            if (piece is [.., var last] && Math.Abs(at.PhiDeg - last.X) > 180)
            {
                var turnDeg = Math.CopySign(360, at.PhiDeg - last.X);
                yield return [.. piece, new Coordinates(at.PhiDeg - turnDeg, -at.ThetaDeg)];
                piece = [new Coordinates(last.X + turnDeg, last.Y)];
            }

            piece.Add(new Coordinates(at.PhiDeg, -at.ThetaDeg));
        }

        yield return [.. piece];
    }
}
