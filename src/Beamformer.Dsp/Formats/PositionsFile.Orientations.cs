using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Formats;

// The columns that say more of an element than where it is.
public static partial class PositionsFile
{
    private const double MaxRollDeg = 720;

    // The 6e-17 of a computed cos 90° must not decide φ at a pole, and with it the element's x axis.
    private const double RoundingNoise = 1e-12;

    private static Direction[]? Boresights(Table table, string name)
    {
        var columns = Array.ConvertAll(Axes, axis => table.Find($"n{axis}", $"normal{axis}", $"boresight{axis}"));
        if (columns.All(column => column is null))
        {
            return null;
        }

        var missing = string.Join(" and ", Axes.Where((_, axis) => columns[axis] is null).Select(axis => $"n{axis}"));
        Require.That(missing == "", name, $"a boresight needs nx, ny and nz; add {missing}.");
        Direction BoresightOf(int row)
        {
            var parts = Array.ConvertAll(columns, column => table.Number(row, column!.Value));
            var largest = parts.Max(Math.Abs);
            Require.That(largest > 0, table.PlaceOf(row), "nx, ny and nz are all 0; give the way that this element faces.");
            parts = Array.ConvertAll(parts, part => Math.Abs(part) < RoundingNoise * largest ? 0 : part / largest);
            return Direction.Along(new Vector3D(parts[0], parts[1], parts[2]));
        }

        return [.. Enumerable.Range(0, table.RowCount).Select(BoresightOf)];
    }

    private static double[]? RollsDeg(Table table)
    {
        if (table.Find("roll") is not { } column)
        {
            return null;
        }

        table.RequireClearAngles(column);
        return [.. Enumerable.Range(0, table.RowCount).Select(row => table.AngleDeg(row, column, -MaxRollDeg, MaxRollDeg))];
    }

    private static double[]? AreaShares(Table table) =>
        table.Find("areashare") is { } column
            ?
            [
                .. Enumerable
                    .Range(0, table.RowCount)
                    .Select(row => Require.InRange(table.Number(row, column), 1e-6, 1e3, table.PlaceOf(row, column))),
            ]
            : null;
}
