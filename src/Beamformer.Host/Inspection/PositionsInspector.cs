using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Host.Plots;

namespace Beamformer.Host.Inspection;

internal sealed class PositionsInspector : IInspector
{
    public string Kind => "a table of positions";

    public bool Recognises(InspectedFile file) => PositionsFile.Recognises(file.Text);

    public Findings Inspect(InspectedFile file)
    {
        var (layout, form, isScaled) = PositionsFile.Parse(file.Text, file.Path, file.RadiusM ?? 1);
        var positionsM = layout.PositionsM;
        Direction[] directions = [.. layout.Bearings];
        var table = new LayoutTable(layout, hasAngles: false);
        return new Findings(
            [
                ("Format", $"positions, as {form}"),
                ("Elements", $"{positionsM.Length}"),
                (
                    "Radius",
                    isScaled && file.RadiusM is null
                        ? "not in the file; shown on the unit sphere"
                        : Wording.Range(positionsM.Select(position => position.Length), " m")
                ),
                ("Theta", Wording.Range(directions.Select(direction => direction.ThetaDeg), "°")),
                (
                    "Boresights",
                    layout.IsRadial ? null : $"their own, at θ {Wording.Range(layout.Boresights.Select(way => way.ThetaDeg), "°")}"
                ),
                ("Rolls", layout.HasRolls ? Wording.Range(layout.RollsDeg, "°") : null),
            ],
            !isScaled && file.RadiusM is not null ? [$"{file.Path}: it gives its own distances, so --radius is not used."] : [],
            table.Header,
            table.Rows,
            () => FilePlots.Positions(directions, Path.GetFileName(file.Path))
        );
    }
}
