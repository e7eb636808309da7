using Beamformer.Dsp.Formats;
using static Beamformer.Dsp.Tests.Formats.SampleFiles;

namespace Beamformer.Dsp.Tests.Formats;

public class PositionsFileTests
{
    [Theory]
    [InlineData("geometry/des.3.40.8.txt", 40, 2, 85.5112, 307.1852)]
    [InlineData("geometry/em32_az_el_rad.csv", 32, 2, 69, 0)]
    [InlineData("geometry/em32_colat_az_deg.csv", 32, 0.042, 69, 0)]
    [InlineData("geometry/fliege_64_xyzw.txt", 64, 2, 0, 0)]
    [InlineData("geometry/lebedev_110.csv", 110, 2, 79.3321, 10.8578)]
    [InlineData("recordings/cardioid-sphere-86.csv", 86, 2, 46.0242, 15.2316)]
    public void Real_lists_cover_their_sphere_evenly(string path, int count, double radiusM, double firstThetaDeg, double firstPhiDeg)
    {
        var positions = Public(path, (stream, name) => PositionsFile.Read(stream, name, 2));
        Assert.Equal(count, positions.Length);
        Assert.All(positions, position => Assert.Equal(radiusM, position.Length, 1e-9));
        AssertNear(Direction.FromAngles(firstThetaDeg, firstPhiDeg), Direction.Along(positions[0]), 1e-3);
        Assert.InRange(positions.Aggregate((a, b) => a + b).Length / count / radiusM, 0, 0.01);
    }

    [Theory]
    [InlineData("x,y,z\n0.5,0,0\n0,0.3,0.4")]
    [InlineData("```csv\nx,y,z\n0.5,0,0\n0,0.3,0.4\n```")]
    [InlineData("Z;Y;X\n0;0;1\n0,8;0,6;0")]
    [InlineData("n x_mm y_mm z_mm\n1 500 0 0\n2 0 300 400")]
    [InlineData("X (cm),Y [m],zMm\n50,0,0\n0,0.3,400")]
    [InlineData("# A design\n1 0 0 6.28\n0 .6 .8 6.28")]
    [InlineData("1, 0, 0\n0, 0.6, 0.8")]
    [InlineData("1\n0\n0\n\n0\n0,6\n0,8")]
    [InlineData("Azimuth,Elevation\n0,0\n90,53.130102354")]
    [InlineData("phi [rad],theta,r [mm]\n0,90,500\n1.5707963268,36.869897646,500")]
    public void Every_form_gives_the_same_positions(string text)
    {
        var positions = Read(text);
        Assert.Equal(2, positions.Length);
        Assert.InRange((positions[0] - new Vector3D(0.5, 0, 0)).Length + (positions[1] - new Vector3D(0, 0.3, 0.4)).Length, 0, 1e-9);
    }

    [Fact]
    public void Lengths_with_a_unit_are_never_scaled() => Assert.Equal([new Vector3D(1, 0, 0)], Read("x [m],y [m],z [m]\n1,0,0"));

    [Theory]
    [InlineData("theta,phi\n90,0\n10,5\n90,360", "f, line 4", "same position as line 2")]
    [InlineData("theta,phi\n0,0\n0,90", "f, line 3", "same position as line 2")]
    [InlineData("theta,phi\n1.57,0\n1.2,3.1", "f", "radians")]
    [InlineData("theta,phi\n270,0", "f, line 2: theta", "out of range")]
    [InlineData("Positions in mm\nx,y,z\n100,0,0", "f", "speaks of mm")]
    [InlineData("x,y,z\nmm,mm,mm\n100,0,0", "f, line 2: x", "move them into the headings")]
    [InlineData("x [mm],y,z\n100,0,0", "f", "unit")]
    [InlineData("x,y,z\n1,0,0\n0,1,0\n0,0,1\n-1,0,0\n0,.5,.5", "f, line 6", "not a unit vector")]
    [InlineData("x,y,z\n.1,0,0\n0,0,0", "f, line 3", "centre")]
    [InlineData("1 1 0 0\n2 0 1 0\n3 0 0 1", "f, line 1", "no header")]
    [InlineData("30 0 .1\n60 10 .1\n20 50 .1", "f, line 1", "no header")]
    [InlineData("1 0 0 .1\n0 1 .1", "f, line 2", "fewer")]
    [InlineData("a,b,c\n1,0,0", "f", "no header")]
    [InlineData("1\n0\n0\n1", "f", "whole sets")]
    public void What_is_unclear_is_refused(string text, string place, string words) => AssertRefused(place, words, () => Read(text));

    [Fact]
    public void The_limit_is_the_largest_geodesic_sphere()
    {
        var text = "x,y,z\n" + string.Concat(Enumerable.Range(0, 100_002).Select(row => $"{row % 400},{row / 400},7\n"));
        Assert.Equal(100_002, Read(text).Length);
        AssertRefused("f", "limit of 100002", () => Read(text + "1,1,1"));
        AssertRefused("f", "limit of 100002", () => Read(text + text + text));
    }

    private static Vector3D[] Read(string text) => PositionsFile.Read(StreamOf(text), "f", 0.5);
}
