using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Formats;

/// <summary>Reads the positions of an array's elements.</summary>
public static partial class PositionsFile
{
    private const string Example = "x,y,z or thetaDeg,phiDeg";

    // Wide enough for unit vectors that were typed with two decimals.
    private const double UnitTolerance = 0.01;
    private const double SameShare = 1e-6;
    private const double MaxDistanceM = 1e6;
    private const double MinDistanceM = 1e-9;

    private static readonly string[] Axes = ["x", "y", "z"];
    private static readonly string[] Colatitude = ["colatitude", "colat", "inclination", "zenith", "polar"];
    private static readonly string[] Elevation = ["elevation", "elev", "el", "latitude"];
    private static readonly string[] Azimuth = ["azimuth", "azim", "azi", "az", "longitude"];

    /// <summary>Reads a table of x, y and z or of angles, or a bare list such as a t-design. Azimuth in such a file is φ.</summary>
    /// <param name="stream">The file's content.</param>
    /// <param name="name">For messages.</param>
    /// <param name="radiusM">Scales unit vectors, and angles that come with no radius.</param>
    /// <returns>The positions in metres, in the order of the rows.</returns>
    /// <exception cref="InvalidInputException">The file is unclear, repeats a position, or has more than 100,002.</exception>
    public static Vector3D[] Read(Stream stream, string name, double radiusM) => [.. ReadLayout(stream, name, radiusM).PositionsM];

    /// <summary>The same, with the boresights in the columns nx, ny and nz and the rolls in rollDeg, where the file has them.</summary>
    /// <inheritdoc cref="Read" path="/param|/exception"/>
    public static ArrayLayout ReadLayout(Stream stream, string name, double radiusM) =>
        Parse(TextInput.Read(stream, name, Limits.MaxTextFileBytes), name, Require.Positive(radiusM, nameof(radiusM))).Layout;

    internal static bool Recognises(string text) => HasHeader(text) || Table.FindBareNumbers(text) is not null;

    /// <summary>Also gives the form in words, and whether the file had directions only, to which the radius was applied.</summary>
    internal static (ArrayLayout Layout, string Form, bool IsScaled) Parse(string text, string name, double radiusM)
    {
        var bare = HasHeader(text) ? null : Table.FindBareNumbers(text);
        var perPosition = bare?.Columns == 1 ? 3 : 1;
        Table.RequireAtMost(text, name, perPosition * Limits.MaxPositions, $"{Limits.MaxPositions} positions");
        var table = bare is var (index, separator, columns)
            ? Bare(text, name, index, separator, columns)
            : Table.Parse(text, name, IsHeader, Example);
        Require.That(
            table.RowCount <= perPosition * Limits.MaxPositions,
            name,
            $"it goes past the limit of {Limits.MaxPositions} positions; use fewer."
        );

        var isCartesian = HasAxes(table.Headings) || perPosition == 3;
        var (points, isScaled) = isCartesian ? Cartesian(table, name, perPosition == 3) : Spherical(table);
        Vector3D[] positionsM = isScaled ? [.. points.Select(point => radiusM * point)] : points;
        var boresights = Boresights(table, name);
        RequireInReach(positionsM, allowsOrigin: boresights is not null, name, element => table.LineOf(perPosition * element));
        RequireDistinct(positionsM, name, element => table.LineOf(perPosition * element));
        var layout = ArrayLayout.Of(positionsM, boresights, RollsDeg(table));
        return (
            AreaShares(table) is { } shares ? layout.WithAreaShares(shares) : layout,
            !isCartesian ? "angles"
            : isScaled ? "unit vectors"
            : "x, y and z",
            isScaled
        );
    }

    /// <summary>One that lacks an axis counts, so that it is refused for that and not taken for a title.</summary>
    private static bool HasHeader(string text) =>
        Table.FindHeader(text, IsHeader) is not null || Table.FindShortHeader(text, HasAxes, "x,y,z") is not null;

    private static bool IsHeader(Heading[] headings) =>
        HasAxes(headings)
        || (
            headings.Any(heading => heading.Name == "theta" || Colatitude.Contains(heading.Name) || Elevation.Contains(heading.Name))
            && headings.Any(heading => heading.Name == "phi" || Azimuth.Contains(heading.Name))
        );

    private static bool HasAxes(IReadOnlyList<Heading> headings) =>
        Axes.All(axis => headings.Any(heading => Table.UnitIn(heading, NamesOf(axis), Table.LengthUnits) is not null));

    private static string[] NamesOf(string axis) => [axis, $"pos{axis}", $"{axis}pos", $"position{axis}", $"{axis}position"];

    private static Table Bare(string text, string name, int index, char separator, int columns)
    {
        var unclear = $"with no header, it is not clear that the columns are x, y and z; add a line like {Example} above.";
        Require.That(columns is 1 or 3 or 4, $"{name}, line {index + 1}", unclear);
        var table = Table.WithoutHeader(text, name, index, separator, [.. Axes.Append("weight").Take(columns)]);
        var rows = Enumerable.Range(0, table.RowCount);
        if (columns > 1 && table.RowCount > 2)
        {
            // A first column that counts is a numbering. Large numbers beside a constant third column are angles and a radius.
            var counts = table.Number(0, 0) is 0 or 1 && rows.All(row => table.Number(row, 0) == table.Number(0, 0) + row);
            var hasRadius =
                table.Number(0, 2) > 0
                && rows.All(row => table.Number(row, 2) == table.Number(0, 2))
                && rows.Any(row => Math.Abs(table.Number(row, 0)) > 1);
            Require.That(!counts && !hasRadius, $"{name}, line {index + 1}", unclear);
        }

        // A row without its weight has lost a value, and which one is not known.
        var incomplete = rows.FirstOrDefault(row => table.IsBlank(row, columns - 1), -1);
        return incomplete < 0
            ? table
            : throw new InvalidInputException(
                $"{name}, line {table.LineOf(incomplete)}",
                $"the rows above have {columns} values, and this has fewer; complete it."
            );
    }

    private static (Vector3D[] Points, bool IsScaled) Cartesian(Table table, string name, bool isOneColumn)
    {
        var columns = Axes.Take(isOneColumn ? 1 : 3).Select(axis => table.Lengths(NamesOf(axis))!.Value).ToArray();
        Require.That(
            columns.All(column => column.HasUnit == columns[0].HasUnit),
            name,
            "only some of x, y and z have a unit; give it in all three headings."
        );
        Require.That(
            !isOneColumn || table.RowCount % 3 == 0,
            name,
            $"it has {table.RowCount} numbers, one to a line, which do not make whole sets of x, y and z; check that it is complete."
        );
        Vector3D[] points = isOneColumn
            ? [.. columns[0].Metres.Chunk(3).Select(point => new Vector3D(point[0], point[1], point[2]))]
            : [.. columns[0].Metres.Select((x, row) => new Vector3D(x, columns[1].Metres[row], columns[2].Metres[row]))];

        // One bad row among unit vectors must not turn all the others into metres.
        var others = points
            .Index()
            .Where(point => !(Math.Abs(point.Item.Length - 1) <= UnitTolerance))
            .Select(point => point.Index)
            .ToArray();
        if (!columns[0].HasUnit && others.Length > 0 && (isOneColumn || 4 * others.Length <= points.Length))
        {
            throw new InvalidInputException(
                $"{name}, line {table.LineOf(others[0] * (isOneColumn ? 3 : 1))}",
                "this is not a unit vector, in what seems a list of them; correct it, or if these are metres, head the columns x [m],y [m],z [m]."
            );
        }

        return (points, !columns[0].HasUnit && others.Length == 0);
    }

    private static (Vector3D[] Points, bool IsScaled) Spherical(Table table)
    {
        var theta = table.Find("theta") ?? table.Find(Colatitude);
        var (polar, phi) = (theta ?? table.Find(Elevation)!.Value, table.Find("phi") ?? table.Find(Azimuth)!.Value);
        table.RequireClearAngles(polar, phi);
        var radiiM = table.Lengths("radius", "r")?.Metres;
        return (
            [
                .. Enumerable
                    .Range(0, table.RowCount)
                    .Select(row =>
                    {
                        var thetaDeg = theta is null ? 90 - table.AngleDeg(row, polar, -90, 90) : table.AngleDeg(row, polar, 0, 180);
                        var radiusM = radiiM is null
                            ? 1
                            : Require.Positive(
                                radiiM[row],
                                table.PlaceOf(row, table.FindWithUnit(["radius", "r"], Table.LengthUnits)!.Value.Column)
                            );
                        return radiusM * Direction.FromAngles(thetaDeg, table.AngleDeg(row, phi, -720, 720)).Unit;
                    }),
            ],
            radiiM is null
        );
    }

    private static void RequireInReach(Vector3D[] positionsM, bool allowsOrigin, string name, Func<int, int> lineOf)
    {
        var leastM = allowsOrigin ? 0 : MinDistanceM;
        var stray = Array.FindIndex(positionsM, position => !(position.Length >= leastM && position.Length <= MaxDistanceM));
        if (stray >= 0)
        {
            throw new InvalidInputException(
                $"{name}, line {lineOf(stray)}",
                positionsM[stray].Length < MinDistanceM
                    ? "this position is the array's centre, from which no direction leads outwards; move or remove it, or give boresights in nx,ny,nz."
                    : "this position is over 1000 km from the centre; check the value and its unit."
            );
        }

        Require.That(
            positionsM.Any(position => position.Length >= MinDistanceM),
            name,
            "every position is the array's centre; check the values and their unit."
        );
    }

    /// <summary>Each point is filed in a small cube, and looks for a twin in the eight cubes round its nearest corner.</summary>
    private static void RequireDistinct(Vector3D[] positionsM, string name, Func<int, int> lineOf)
    {
        var sameM = SameShare * positionsM.Max(position => position.Length);
        var cubes = new Dictionary<(int, int, int), List<int>>();
        foreach (var (element, position) in positionsM.Index())
        {
            var at = 0.5 / sameM * position;
            for (var corner = 0; corner < 8; corner++)
            {
                var cube = (
                    (int)Math.Round(at.X) - (corner & 1),
                    (int)Math.Round(at.Y) - ((corner >> 1) & 1),
                    (int)Math.Round(at.Z) - (corner >> 2)
                );
                if (
                    cubes.TryGetValue(cube, out var near)
                    && near.FirstOrDefault(other => (positionsM[other] - position).Length <= sameM, -1) is >= 0 and var twin
                )
                {
                    throw new InvalidInputException(
                        $"{name}, line {lineOf(element)}",
                        $"this is the same position as line {lineOf(twin)}; remove one of the two."
                    );
                }
            }

            var home = ((int)Math.Floor(at.X), (int)Math.Floor(at.Y), (int)Math.Floor(at.Z));
            cubes[home] = [.. cubes.GetValueOrDefault(home) ?? [], element];
        }
    }
}
