using System.Globalization;
using System.Text;
using Beamformer.Dsp.Formats;
using static Beamformer.Dsp.Tests.Formats.SampleFiles;

namespace Beamformer.Dsp.Tests.Formats;

public class TouchstoneTests
{
    private const string TwoPorts = "[Version] 2.0\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 1\n";

    public static TheoryData<string> Expected =>
        [.. File.ReadLines(Repository.PathOf("tests/Beamformer.Dsp.Tests/Expected/touchstone.csv")).Skip(1)];

    [Theory]
    [MemberData(nameof(Expected))]
    public void Real_files_give_the_independently_computed_values(string row)
    {
        var cells = row.Split(',');
        double[] expected = [.. cells.Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        var network = Real(cells[0]).Parameters;
        Assert.Equal(
            ((int)expected[0], (int)expected[1], expected[2]),
            (network.Ports, network.FrequenciesHz.Length, network.FrequenciesHz[^1])
        );
        var last = network.At(expected[2]);
        AssertNear(new Complex(expected[3], expected[4]), last[0, network.Ports - 1], 1e-12);
        AssertNear(new Complex(expected[5], expected[6]), last[network.Ports - 1, 0], 1e-12);
    }

    [Fact]
    public void The_specifications_examples_are_read_or_refused_as_mixed_mode()
    {
        var lower = Real("spec_v21_lower.ts");
        Assert.Equal([50, 75, 0.01, 0.01], lower.ReferenceOhms.Select(ohms => ohms.Real));
        AssertNear(Polar(0.42, -66.58), lower.Parameters.At(5e9)[1, 3], 1e-12);
        AssertNear(Polar(0.42, -66.58), lower.Parameters.At(5e9)[3, 1], 1e-12);

        var noise = Real("spec_v21_noise.ts").Parameters;
        Assert.Equal([2e9, 22e9], noise.FrequenciesHz);
        AssertNear(Polar(3.57, 157), noise.At(2e9)[1, 0], 1e-12);
        AssertRefused("spec_v21_mixed_mode_y.ts, line 9", "mixed-mode", () => Real("spec_v21_mixed_mode_y.ts"));
    }

    [Fact]
    public void What_may_mislead_gets_a_warning()
    {
        Assert.All(Enumerable.Range(0, 23), volts =>
            Assert.Contains("port 2 driven is exactly 0", Assert.Single(Real($"phase_shifter_nanovna/V{volts}.s2p").Warnings))
        );
        Assert.Contains("50 Ω", Assert.Single(Real("Agilent_E5071B.s4p").Warnings));
        Assert.Contains(Real("helic_example_6ports_V2.ts").Warnings, warning => warning.Contains("no passive network"));
        Assert.Empty(Real("array_2x2_patch_hfss.s4p").Warnings);

        // This one was renormalised, so its comments are not its reference.
        Assert.Empty(Real("hfss_19.2.s8p").Warnings);
        var own = Read(Named("touchstone 1"), "a.s2p");
        Assert.Equal([40, new Complex(60, 1)], own.ReferenceOhms);
        Assert.Contains("own impedances", Assert.Single(own.Warnings));
        Assert.Contains("[End]", Assert.Single(Read(TwoPorts + "#\n1 .1 0 .1 0 .1 0 .1 0", "a.ts").Warnings));
    }

    [Theory]
    [InlineData("a.s1p", "  # HZ S DB R 50\n1e9 -20 90\n", 1e9, 0, 0, 0, 0.1)]
    [InlineData("a.s3p", "# GHz S MA R 50\n1\t0 0 .5 90 0 0 ! a\n0 0 0 0 0 0\n! b\n0 0 0 0 0 0\n", 1e9, 0, 1, 0, 0.5)]
    [InlineData("a.s3p", "# GHz S MA R 50\n1\t0 0 .5 90 0 0 ! a\n0 0 0 0 0 0\n! b\n0 0 0 0 0 0\n", 1e9, 1, 0, 0, 0)]
    [InlineData("a.s1p", "! 25°C\n# GHz S RI\n1 .1 0\n", 1e9, 0, 0, 0.1, 0)]
    [InlineData(
        "a",
        " [Version] 2.0\n# MHz S MA R 50\n[Number of Ports] 1\n[Number of Frequencies] 1\n[Begin Information]\n[End Information]\n[Network Data]\n1 .5 0\n[End]\n",
        1e6,
        0,
        0,
        0.5,
        0
    )]
    [InlineData("a.ts", TwoPorts + "# RI\n2.2 0 0 .3 0 .7 0 0 0\n", 2.2e9, 0, 1, 0.3, 0)]
    [InlineData("a.txt", "# r 50 ri mhz\r2,5 0 0 0,3 0 0,7 0 0 0\r", 2.5e6, 1, 0, 0.3, 0)]
    [InlineData("a.s1p", "# DB\n1 -inf 0\n", 1e9, 0, 0, 0, 0)]
    public void Files_that_broke_other_readers_are_read(
        string name,
        string text,
        double frequencyHz,
        int row,
        int column,
        double re,
        double im
    )
    {
        var network = Touchstone.Read(new MemoryStream(Encoding.Latin1.GetBytes(text)), name).Parameters;
        Assert.Equal([frequencyHz], network.FrequenciesHz);
        AssertNear(new Complex(re, im), network.At(frequencyHz)[row, column], 1e-15);
    }

    [Fact]
    public void Port_impedances_may_be_a_matrix_over_several_comments()
    {
        var file = Read(
            "! Touchstone file exported from HFSS 2020.1.0\n# GHZ S MA\n1 0 0 1 0 1 0 0 0\n! Port Impedance 50 0 0 0\n! 0 0 50 0\n",
            "a.s2p"
        );
        Assert.Equal([50, 50], file.ReferenceOhms);
        Assert.Empty(file.Warnings);
    }

    /// <summary>50 Ω in series and then 100 Ω in shunt, between ports of 50 Ω and 100 Ω. Port 1 sees 100 Ω, and port 2 sees 50 Ω.</summary>
    [Theory]
    [InlineData("Z", "150 0 100 0 100 0 100 0")]
    [InlineData("Y", ".02 0 -.02 0 -.02 0 .03 0")]
    [InlineData("H", "50 0 1 0 -1 0 .01 0")]
    [InlineData("G", ".006666666666667 0 -.666666666666667 0 .666666666666667 0 33.3333333333333 0")]
    public void Every_kind_of_parameter_gives_the_same_scattering(string kind, string values)
    {
        var s = Read($"{TwoPorts}# {kind} RI\n[Reference] 50 100\n[Network Data]\n1 {values}\n[End]", "a.ts").Parameters.At(1e9);
        AssertNear(1 / 3.0, s[0, 0], 1e-9);
        AssertNear(-1 / 3.0, s[1, 1], 1e-9);
        AssertNear(Math.Sqrt(2) / 3, s[1, 0], 1e-9);
        AssertNear(Math.Sqrt(2) / 3, s[0, 1], 1e-9);
    }

    [Theory]
    [InlineData("a.s2p", "#\n1 .1 0\n2 .1 0\n3 .1 0\n", "a.s2p, line 2", "laid out for 1")]
    [InlineData("a.s1p", "#\n1 .1 0\n2 .1\n3 .1 0\n", "a.s1p, line 3", "missing or extra")]
    [InlineData("a.s2p", "#\n2 0 0 1 0 1 0 0 0\n1 0 0 1 0 1 0 0 0\n", "a.s2p, line 3", "must rise")]
    [InlineData("a.s1p", "1 .1 0\n", "a.s1p, line 1", "no option line")]
    [InlineData("a.s1p", "# GHz\n1 -20 0\n", "a.s1p, line 2", "magnitude")]
    [InlineData("a.s1p", "# R (10+10j)\n1 .1 0\n", "a.s1p, line 1", "not a number")]
    [InlineData("a.s1p", "# Z RI\n1 -1 0\n", "a.s1p, line 2", "no S-parameters")]
    [InlineData("a.s99999999999p", "#\n1 .1 0\n", "a.s99999999999p", "limit")]
    [InlineData("a", "[Version] 2.0\n[Number of Ports] 2000000000\n", "a, line 2", "limit of 1024")]
    [InlineData("a", "[Version] 2.0\n[Number of Ports] 1000\n[Number of Frequencies] 5000\n", "a, line 3", "limit of 4")]
    [InlineData("a", "[Version] 2.0\n#\n[Number of Ports] 1\n[Number of Frequencies] 2\n1 0 0\n", "a", "cut short")]
    public void Damage_is_refused_with_its_line(string name, string text, string place, string words) =>
        AssertRefused(place, words, () => Read(text, name));

    private static TouchstoneFile Read(string text, string name) => Touchstone.Read(StreamOf(text), name);

    private static TouchstoneFile Real(string name) => Public($"touchstone/{name}", Touchstone.Read);

    private static Complex Polar(double magnitude, double degrees) =>
        Complex.FromPolarCoordinates(magnitude, double.DegreesToRadians(degrees));
}
