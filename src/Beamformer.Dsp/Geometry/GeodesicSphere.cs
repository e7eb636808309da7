namespace Beamformer.Dsp.Geometry;

/// <summary>Tegmark's equal-area grid on the icosahedron, with 10v² + 2 points.</summary>
internal static class GeodesicSphere
{
    private const double EqualAngleDeg = 1e-9;
    private const double RoundingNoise = 1e-14;

    private static readonly double Sqrt3 = Math.Sqrt(3);

    // The paper's C: a face's area over the area that it covers on the inscribed sphere.
    private static readonly double AreaRatio = Sqrt3 / 4 * ((9 * Math.Pow(Math.Tan(Math.PI / 5), 2)) - 3) / (4 * Math.PI / 20);

    /// <summary>The points in wiring order: by θ, then by φ. Every configuration depends on this order, so it can never change.</summary>
    public static Direction[] Directions(int subdivisions)
    {
        Require.InRange(subdivisions, 1, Limits.MaxSubdivisions, "subdivisions");
        var vertices = IcosahedronVertices();
        var points = new List<Vector3D>(vertices);
        foreach (var (a, b, c) in Faces())
        {
            for (var i = 0; i < subdivisions; i++)
            {
                for (var j = 0; j < subdivisions && i + j <= subdivisions; j++)
                {
                    // Two faces walk each edge in opposite directions. The one that walks it upwards places its points.
                    var k = subdivisions - i - j;
                    var belongsElsewhere = k == subdivisions || (k == 0 && a > b) || (i == 0 && b > c) || (j == 0 && c > a);
                    if (!belongsElsewhere)
                    {
                        points.Add(PlaceOnFace([(vertices[a], i), (vertices[b], j), (vertices[c], k)]));
                    }
                }
            }
        }

        return InWiringOrder(points.Select(point => Direction.Along(new(Clean(point.X), Clean(point.Y), Clean(point.Z)))));
    }

    private static double Clean(double coordinate) => Math.Abs(coordinate) < RoundingNoise ? 0 : coordinate;

    private static Vector3D[] IcosahedronVertices()
    {
        var ringThetaDeg = double.RadiansToDegrees(Math.Atan(2));
        return
        [
            new(0, 0, 1),
            .. Enumerable.Range(0, 5).Select(i => Direction.FromAngles(ringThetaDeg, 72 * i).Unit),
            .. Enumerable.Range(0, 5).Select(i => Direction.FromAngles(180 - ringThetaDeg, (72 * i) + 36).Unit),
            new(0, 0, -1),
        ];
    }

    /// <summary>Vertex numbers, anticlockwise from outside.</summary>
    private static IEnumerable<(int, int, int)> Faces()
    {
        for (var i = 0; i < 5; i++)
        {
            int upper = 1 + i,
                nextUpper = 1 + ((i + 1) % 5),
                lower = upper + 5,
                nextLower = nextUpper + 5;
            yield return (0, upper, nextUpper);
            yield return (upper, lower, nextUpper);
            yield return (nextUpper, lower, nextLower);
            yield return (11, nextLower, lower);
        }
    }

    private static Vector3D PlaceOnFace((Vector3D Vertex, int Weight)[] corners)
    {
        var centre = (corners[0].Vertex + corners[1].Vertex + corners[2].Vertex).Normalized();
        if (corners[0].Weight == corners[1].Weight && corners[1].Weight == corners[2].Weight)
        {
            return centre; // The mapping is 0/0 here.
        }

        var gridPoint = corners.Aggregate(default(Vector3D), (sum, corner) => sum + (corner.Weight * corner.Vertex));
        gridPoint = 1 / gridPoint.Dot(centre) * gridPoint;

        // The mapping holds only while y points at the nearest edge, which faces the corner of least weight.
        var farCorner = corners.MinBy(corner => corner.Weight).Vertex;
        var yAxis = ((farCorner.Dot(centre) * centre) - farCorner).Normalized();
        var xAxis = yAxis.Cross(centre);
        var (x, y) = EqualAreaToTangentPlane(gridPoint.Dot(xAxis), gridPoint.Dot(yAxis));
        return centre + (x * xAxis) + (y * yAxis);
    }

    /// <summary>The inverse of the paper's equation 3, with a = 1 and the square root over the whole arctangent.</summary>
    private static (double X, double Y) EqualAreaToTangentPlane(double gridX, double gridY)
    {
        var tangent = Math.Tan(Sqrt3 * gridY * gridY / (2 * AreaRatio));
        var sMinusOne = 4 * tangent / (Sqrt3 - tangent);
        var y = Math.Sqrt(sMinusOne * (sMinusOne + 2)) / 2;
        var sine = gridX * y / (gridY * (sMinusOne + 1));
        return (sine * Math.Sqrt((1 + (y * y)) / (1 - (sine * sine))), y);
    }

    private static Direction[] InWiringOrder(IEnumerable<Direction> points)
    {
        var ordered = points.OrderBy(point => point.ThetaDeg).ToArray();
        for (int start = 0, end; start < ordered.Length; start = end)
        {
            end = start + 1;
            while (end < ordered.Length && ordered[end].ThetaDeg - ordered[start].ThetaDeg < EqualAngleDeg)
            {
                end++;
            }

            ordered.AsSpan(start..end).Sort((a, b) => SortingPhiDeg(a).CompareTo(SortingPhiDeg(b)));
        }

        return ordered;
    }

    private static double SortingPhiDeg(Direction point) => point.PhiDeg > 360 - EqualAngleDeg ? 0 : point.PhiDeg;
}
