using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Formats;

/// <summary>A layout as the rows of a positions file that reads back to it. Columns that would add nothing are left out.</summary>
/// <param name="layout">The elements.</param>
/// <param name="hasAngles">Whether each position's θ and φ follow its x, y and z.</param>
internal sealed class LayoutTable(ArrayLayout layout, bool hasAngles)
{
    private readonly (string Names, bool IsNeeded, Func<int, double[]> Values)[] _groups =
    [
        ("element", true, element => [element]),
        ("x,y,z", true, element => Parts(layout.PositionsM[element])),
        ("thetaDeg,phiDeg", hasAngles, element => [layout.Bearings[element].ThetaDeg, layout.Bearings[element].PhiDeg]),
        ("nx,ny,nz", !layout.IsRadial, element => Parts(layout.Boresights[element].Unit)),
        ("rollDeg", layout.HasRolls, element => [layout.RollsDeg[element]]),
        ("areaShare", layout.AreaShares is not null, element => [layout.AreaShares![element]]),
    ];

    public string Header => string.Join(',', _groups.Where(group => group.IsNeeded).Select(group => group.Names));

    public IEnumerable<double[]> Rows => Enumerable.Range(0, layout.Count).Select(RowOf);

    private static double[] Parts(Vector3D vector) => [vector.X, vector.Y, vector.Z];

    private double[] RowOf(int element) => [.. _groups.Where(group => group.IsNeeded).SelectMany(group => group.Values(element))];
}
