namespace Beamformer.Dsp.Tests.Geometry;

public class GeodesicSphereTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Positions_and_wiring_order_match_the_reference(int subdivisions)
    {
        var rows = ExpectedRows($"geodesic-{subdivisions}");
        var array = new AntennaArray(subdivisions, 2);
        Assert.Equal(rows.Length, array.Count);
        Assert.All(rows, row =>
            Assert.InRange((array.PositionsM[(int)row[0]] - (2 * new Vector3D(row[1], row[2], row[3]))).Length, 0, 1e-11)
        );
    }

    [Fact]
    public void Every_size_has_its_count_of_distinct_points_in_an_order_that_rounding_cannot_change()
    {
        for (var v = 1; v <= 100; v++)
        {
            var angles = GeodesicSphere.Directions(v).Select(point => (Theta: point.ThetaDeg, Phi: point.PhiDeg)).ToArray();
            Assert.Equal((10 * v * v) + 2, angles.Length);
            Assert.Equal((0, 180), (angles[0].Theta, angles[^1].Theta));

            // Rings count as one within 1e-9°. No gap comes within a factor of 100 of that, and no φ comes near the wrap at 360°.
            Assert.DoesNotContain(angles, point => point.Phi > 360 - 1e-4);
            Assert.DoesNotContain(angles.Zip(angles.Skip(1)), pair =>
                Math.Abs(pair.Second.Theta - pair.First.Theta) < 1e-11
                    ? pair.Second.Phi - pair.First.Phi < 1e-4
                    : pair.Second.Theta - pair.First.Theta < 1e-7
            );
        }
    }

    [Fact]
    public void Cells_of_3612_elements_have_nearly_equal_areas()
    {
        var points = GeodesicSphere.Directions(19).Select(point => point.Unit).ToArray();
        var areas = points.Select(point => VoronoiArea(point, points) * points.Length / (4 * Math.PI)).ToArray();
        Assert.Equal(1, areas.Average(), 1e-9);
        Assert.Equal(0.54, 100 * Math.Sqrt(areas.Average(area => (area - 1) * (area - 1))), 0.005);
    }

    [Fact]
    public void The_stated_spacing_is_the_mean_distance_between_neighbours()
    {
        var array = new AntennaArray(9, 0.5);
        var distancesM = array
            .PositionsM.SelectMany(a => array.PositionsM.Select(b => (a - b).Length))
            .Where(distance => distance is > 0 and < 0.1);

        // A triangulated sphere has 3N − 6 edges, and each is counted from both ends.
        Assert.Equal(1, distancesM.Order().Take(2 * ((3 * array.Count) - 6)).Average() / array.SpacingM, 0.003);
    }

    private static double VoronoiArea(Vector3D centre, Vector3D[] points)
    {
        var near = points.Where(point => point != centre && point.Dot(centre) > 0.995).ToArray();
        var corners = near.SelectMany((a, i) => near.Skip(i + 1).Select(b => (a - centre).Cross(b - centre).Normalized()))
            .Select(corner => corner.Dot(centre) < 0 ? -1 * corner : corner)
            .Where(corner => corner.Dot(centre) > 0.99 && near.All(point => point.Dot(corner) <= centre.Dot(corner) + 1e-13));
        var across = centre.Cross(near[0]);
        var ring = corners.OrderBy(corner => Math.Atan2(corner.Dot(centre.Cross(across)), corner.Dot(across))).ToArray();
        return ring.Zip([.. ring.Skip(1), ring[0]], (a, b) =>
                2 * Math.Atan2(centre.Dot(a.Cross(b)), 1 + centre.Dot(a) + centre.Dot(b) + a.Dot(b))
            )
            .Sum();
    }
}
