using Beamformer.Dsp.Formats;
using static Beamformer.Dsp.Tests.Formats.SampleFiles;

namespace Beamformer.Dsp.Tests.Formats;

public class PatternFileTests
{
    [Theory]
    [InlineData("csv", 0)]
    [InlineData("csv through the pole", 0)]
    [InlineData("csv with theta to 360", 0)]
    [InlineData("csv with each pole once", 0)]
    [InlineData("csv in dB", 0)]
    [InlineData("hfss report", 1)]
    [InlineData("cst linear gain", 0)]
    [InlineData("cst field", 0)]
    [InlineData("ffd", 1)]
    [InlineData("ffs", 2)]
    [InlineData("ffe", 2)]
    [InlineData("nec", 1)]
    public void Every_format_and_layout_gives_the_same_field_at_its_own_level(string format, int frequencies)
    {
        var file = Pattern(Named(format));
        var pattern = file.ToPattern();
        Assert.Empty(file.Warnings);
        Assert.Equal(new[] { 2.2e9, 2.4e9 }.Take(frequencies), pattern.FrequenciesHz);
        for (var index = 0; index < Math.Max(frequencies, 1); index++)
        {
            foreach (var (theta, phi) in Grid().Where(at => at.Theta % 180 != 0 || at.Phi == 0))
            {
                var (eTheta, ePhi) = pattern.At(index, Direction.FromAngles(theta, phi));
                AssertNear((index + 1) * Field(theta, phi).ETheta, eTheta, 1e-4);
                AssertNear((index + 1) * Field(theta, phi).EPhi, ePhi, 1e-4);
            }
        }
    }

    [Fact]
    public void A_cst_export_in_dbi_gives_the_root_of_the_directivity_all_the_way_round()
    {
        var header = File.ReadLines(Repository.Shared("data/public/patterns/cst_ascii_dbi_2.92GHz.txt")).First();
        AssertNear(new Complex(0, 1.995), Pattern($"{header}\n0 0 6 6 90 -100 0 40").Rows.Blocks[0].Points[0].ETheta, 1e-3);

        var file = Real("cst_ascii_dbi_2.92GHz.txt");
        var pattern = file.ToPattern();
        Assert.Contains("directivity", Assert.Single(file.Warnings));
        Assert.Empty(pattern.FrequenciesHz);

        // The file's own column of total directivity averages 1.029: a little over 1, since it ends abruptly at a ground plane.
        Assert.Equal(1.029, MeanPower(pattern), 0.005);
        AssertNear(At(350), At(-10), 1e-12);
        AssertNear((At(355) + At(0)) / 2, At(357.5), 0.01);

        Complex At(double phiDeg) => pattern.At(0, Direction.FromAngles(30, phiDeg)).EPhi;
    }

    [Fact]
    public void An_hfss_export_has_phi_running_fastest()
    {
        var file = Real("hfss_patch_element_3.5GHz.ffd");
        Assert.Empty(file.Warnings);
        Assert.Equal([3.5e9], file.ToPattern().FrequenciesHz);
        Assert.Equal((0, 2), (file.Rows.Blocks[0].Points[1].ThetaDeg, file.Rows.Blocks[0].Points[1].PhiDeg));
        AssertNear(new Complex(-13.33370564130945, -0.1609185649588462), file.ToPattern().At(0, Direction.FromAngles(0, 0)).ETheta, 1e-3);
    }

    [Fact]
    public void Negative_theta_is_folded_over_with_both_signs_changed()
    {
        var file = Real("thirdparty_multifreq.ffd");
        var pattern = file.ToPattern();
        Assert.Equal([3.15e9, 3.175e9, 3.2e9, 3.225e9, 3.25e9], pattern.FrequenciesHz);
        Assert.Contains("stops at θ 150°", Assert.Single(file.Warnings));
        var (eTheta, ePhi) = pattern.At(0, Direction.FromAngles(150, 182.783));
        AssertNear(new Complex(0.1715938, 0.08908812), eTheta, 1e-6);
        AssertNear(new Complex(0.1445059, -0.1434629), ePhi, 1e-6);
    }

    [Fact]
    public void A_nec_monopole_radiates_its_input_power_into_the_upper_half()
    {
        var file = Real("nec2c_monopole.out");
        var pattern = file.ToPattern();
        Assert.Equal([298e6], pattern.FrequenciesHz);
        AssertNear(Complex.FromPolarCoordinates(1.4435, double.DegreesToRadians(66.83)), file.Rows.Blocks[0].Points[^1].ETheta, 1e-12);
        Assert.Equal(1, 4 * Math.PI * MeanPower(pattern) / (2 * 376.73) / 1.0432e-2, 0.03);
    }

    [Fact]
    public void Real_files_that_cannot_serve_are_refused_for_their_true_reason()
    {
        AssertRefused("hfss_single_cut_no_frequency.ffd, line 3", "one cut only", Real("hfss_single_cut_no_frequency.ffd").ToPattern);
        AssertRefused("nec2c_one_direction.out, line 103", "one direction only", Real("nec2c_one_direction.out").ToPattern);
        AssertRefused("chamber_every_4th_row.csv, line 1", "no phase", () => Real("chamber_every_4th_row.csv"));
    }

    [Fact]
    public void A_grid_that_is_not_whole_and_even_is_refused()
    {
        Refused("p, line 4", "no row for the direction θ 60°, φ 90°", Grid().Where(at => at != (60, 90)));
        Refused("p, line 5", "uneven: θ goes from 60° to 120°", Grid().Where(at => at.Theta != 90));
        Refused("p, line 45", "nothing lies in the 180° after φ 180°", Grid(phiTo: 180));
        Refused("p, line 2", "starts at θ 30°", Grid(thetaFrom: 30));
        Refused("p, line 2", "one cut only", Grid(90, 90));
        Refused("p, line 2", "three values of θ", Grid(0, 30));
        Refused("p, line 3", "does not divide 180°", Grid(0, 90).Select(at => (at.Theta / 30 * 50, at.Phi)));
        AssertRefused("p, line 93", "line 3 again", Pattern(Csv(Grid()) + "30,0,9,9,9,9").ToPattern);

        static void Refused(string place, string words, IEnumerable<(int, int)> grid) =>
            AssertRefused(place, words, Pattern(Csv(grid)).ToPattern);
    }

    [Theory]
    [InlineData("theta,phi,gainDbi\n0,0,1", "p, line 1", "no phase")]
    [InlineData("theta,phi,eThetaDb,ePhiDb\n0,0,1,1", "p", "no phase")]
    [InlineData("theta,phi,Abs(Left)[dBi],Phase(Left)[deg]\n0,0,1,1", "p, line 1", "θ and φ components")]
    [InlineData("az,el,eThetaRe,eThetaIm\n0,0,1,1", "p, line 1", "no columns give θ and φ")]
    [InlineData("theta,phi,eThetaMag,eThetaPhase\n0,0,-3,90", "p, line 2: ethetamag", "cannot be negative")]
    [InlineData("theta,phi,eThetaMag,eThetaPhase\n0,0,3,1.57", "p", "radians")]
    [InlineData("freq,theta,phi,eThetaRe,eThetaIm\n2.4,0,0,3,1", "p, line 2: freq", "no unit")]
    [InlineData("0 180 100000\n0 360 100000\n1 0 0 0", "p, line 2", "limit of 2000000")]
    [InlineData("0 180 181\n0 360 361\nFrequencies 900", "p, line 3", "limit of 30")]
    [InlineData("0 180 2\n0 360 2\n1 0 0 0", "p, line 3", "promises 4")]
    [InlineData("// CST Farfield Source File\n// samples\n1e6 1e6", "p, line 3", "limit")]
    [InlineData("##File Type: Far Field\n#No. of Theta Samples: 2e9", "p, line 2", "limit")]
    [InlineData("##File Type: Far Field\n#Result Type: RCS", "p, line 2", "radar cross-section")]
    [InlineData("Dear colleague,", "p", "no pattern that is known")]
    public void What_is_unclear_or_too_large_is_refused(string text, string place, string words) =>
        AssertRefused(place, words, () => Pattern(text));

    [Theory]
    [InlineData("2400000000")]
    [InlineData("2.400.000.000")]
    [InlineData("2,400,000,000")]
    [InlineData("2,4 GHz")]
    public void A_frequency_may_be_written_as_a_spreadsheet_shows_it(string cell) =>
        Assert.Equal(2.4e9, Pattern($"frequency;theta;phi;eThetaRe;eThetaIm\n{cell};0;0;1;0").Rows.Blocks[0].FrequencyHz);

    [Theory]
    [InlineData("ffd")]
    [InlineData("ffs")]
    [InlineData("ffe")]
    public void A_file_that_lacks_its_last_row_is_refused(string format)
    {
        var text = Named(format).TrimEnd();
        Assert.Contains("cut short", Assert.Throws<InvalidInputException>(() => Pattern(text[..text.LastIndexOf('\n')])).Message);
    }

    private static PatternFile Real(string name) => Public($"patterns/{name}", PatternFile.Read);

    private static double MeanPower(RadiationPattern pattern) =>
        new AntennaArray(20, 1)
            .PositionsM.Select(position => pattern.At(0, Direction.Along(position)))
            .Average(field => field.ETheta.Power() + field.EPhi.Power());
}
