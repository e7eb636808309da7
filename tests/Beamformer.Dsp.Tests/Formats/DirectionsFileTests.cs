using System.Text;
using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp.Tests.Formats;

public class DirectionsFileTests
{
    [Theory]
    [InlineData("thetaDeg,phiDeg\n60.5,30\n-10,0")]
    [InlineData("PHI , Theta,\r\n30, 60.5,\r\n,,\r\n\r\n0,−10,\r\n")]
    [InlineData("sep=;\nθ (°);φ (°)\n60,5°;30°\n-10;0\n")]
    [InlineData("Directions in theta and phi\n\nname\ttheta_deg\tphi_deg\nthe mast\t60,5\t30\n\t-10\t0")]
    [InlineData("# theta phi\n  60.5   30\n# next\n-1e1 0")]
    [InlineData("% theta phi\n60.5 30\n% next\n-10 0")]
    [InlineData("Theta [deg.]  Phi   [deg.]  Abs(Dir.)[dBi   ]\n60.5 30 7\n-10 0 8")]
    [InlineData("Theta [deg]  Phi [deg]\n----------------\n60.5 30\n-10 0")]
    [InlineData("| theta | phi |\n|---|---|\n| 60.5 | 30 |\n| -10 | 0 |")]
    [InlineData("\"note\",\"theta\",\"phi\"\n\"a, b\",\"60,5\",\"30\"\n\"\",-10,0")]
    [InlineData("The 12\" sphere\ntheta,phi\n60.5,30\ntheta,phi\n-10,0")]
    [InlineData("note,theta,phi\n12\" dish,60.5,30\nmast,-10,0")]
    public void Reads_tables_as_people_save_them(string text) => Assert.Equal([(60.5, 30), (-10, 0)], Read(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Reads_any_usual_encoding(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(
            [(60, 30)],
            Read([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("theta [°],phi [°]\r60,30\r\u001A")])
        );
    }

    [Theory]
    [InlineData("az,el\n0,30")]
    [InlineData("colatitude_rad,phi (radians)\n1.0471975512,1.5707963268")]
    public void Converts_other_angles(string text)
    {
        var (thetaDeg, phiDeg) = Assert.Single(Read(Encoding.UTF8.GetBytes(text)));
        AssertNear(new Complex(60, 90), new Complex(thetaDeg, phiDeg), 1e-8);
    }

    [Theory]
    [InlineData("", "d.csv", "no header")]
    [InlineData("60,30", "d.csv", "like thetaDeg,phiDeg")]
    [InlineData("theta,phi\n", "d.csv", "no rows")]
    [InlineData("theta,phi,thetaRad\n1,2,3", "d.csv", "two columns")]
    [InlineData("theta [grad],phi\n1,2", "d.csv", "use deg or rad")]
    [InlineData("theta,phi\n\0\0\0", "d.csv", "not a text file")]
    [InlineData("theta,phi\n60,5,30,5", "d.csv, line 2", "decimal points")]
    [InlineData("theta,phi\n\n60", "d.csv, line 3: phi", "missing")]
    [InlineData("theta,phi\nNaN,1", "d.csv, line 2: theta", "not a finite")]
    [InlineData("theta,phi\n1,2\n-,-", "d.csv, line 3: theta", "not a finite")]
    [InlineData("theta\tphi\n1,200\t1", "d.csv, line 2: theta", "could mean")]
    [InlineData("theta,phi\n\"60,30", "d.csv, line 2: theta", "not a finite")]
    public void Refuses_with_the_place(string text, string place, string words) =>
        AssertRefused(place, words, () => Read(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("1,800.5")]
    [InlineData("1.800,5")]
    [InlineData("1\u00A0800,5")]
    public void Reads_grouped_thousands_before_a_decimal_mark(string phi) =>
        Assert.Equal([(60, 1800.5)], Read(Encoding.UTF8.GetBytes($"theta\tphi\n60\t{phi}")));

    [Fact]
    public void Refuses_a_file_over_the_limit() => AssertRefused("d.csv", "limit of 1 MiB", () => Read(new byte[(1 << 20) + 1]));

    private static (double, double)[] Read(byte[] bytes)
    {
        using var stream = new MemoryStream(bytes);
        return DirectionsFile.Parse(TextInput.Read(stream, "d.csv", 1 << 20), "d.csv", new Mounting());
    }
}
