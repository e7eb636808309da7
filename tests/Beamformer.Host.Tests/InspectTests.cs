namespace Beamformer.Host.Tests;

public sealed class InspectTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_public_sample_is_understood_or_refused_for_its_true_reason()
    {
        var refusals = new Dictionary<string, string>
        {
            ["chamber_every_4th_row.csv"] = "no phase",
            ["spec_v21_mixed_mode_y.ts"] = "mixed-mode",
        };
        foreach (
            var (folder, format) in new[] { ("touchstone", "Touchstone"), ("patterns", "far-field pattern"), ("geometry", "positions") }
        )
        {
            var paths = Directory.GetFiles(Repository.Shared($"data/public/{folder}"), "*", SearchOption.AllDirectories);
            Assert.NotEmpty(paths);
            foreach (var path in paths)
            {
                var result = await CliResult.Of($"inspect {path.Replace(' ', '␣')}");
                var reason = refusals.GetValueOrDefault(Path.GetFileName(path));
                Assert.True(result.ExitCode == (reason is null ? 0 : 2), result.Error);
                Assert.Contains(reason ?? format, reason is null ? result.Out : result.Error);
            }
        }
    }

    [Theory]
    [InlineData(
        "# MHz RI\n5 .1 0 .2 0 .3 0 .4 -1\n",
        "",
        "frequencyHz,row,column,re,im\n5000000,1,1,0.1,0\n5000000,1,2,0.3,0\n5000000,2,1,0.2,0\n5000000,2,2,0.4,-1\n"
    )]
    [InlineData(
        "-90 90 2\n0 0 1\n1 2 3 4\n5 6 7 8\n",
        "",
        "frequencyHz,thetaDeg,phiDeg,eThetaRe,eThetaIm,ePhiRe,ePhiIm\n,-90,0,1,2,3,4\n,90,0,5,6,7,8\n"
    )]
    [InlineData("thetaDeg,phiDeg\n90,90\n", "", "element,x,y,z\n0,0,1,0\n")]
    [InlineData("# x y z\n0 0 1\n", " --radius 0.25", "element,x,y,z\n0,0,0,0.25\n")]
    public async Task The_kind_is_known_by_content_and_printed_as_csv(string text, string options, string expected) =>
        Assert.Equal(expected, (await CliResult.Ok($"inspect {_folder.Write("file.txt", text)} --csv{options}")).Out);

    [Fact]
    public async Task A_cut_is_shown_with_why_it_cannot_serve_and_its_csv_reads_back()
    {
        var path = _folder.Write("cut.ffd", "-90 90 3\n0 0 1\n1 2 3 4\n5 6 7 8\n1 0 0 0\n");
        Assert.Matches("Element pattern +no: .*cut.ffd, line 3: the pattern is one cut only", (await CliResult.Ok($"inspect {path}")).Out);
        var csv = (await CliResult.Ok($"inspect {path} --csv")).Out;
        Assert.Equal(csv, (await CliResult.Ok($"inspect {_folder.Write("cut.csv", csv)} --csv")).Out);
    }

    [Theory]
    [InlineData("touchstone/BFU520_05V0_010mA_NF_SP.s2p")]
    [InlineData("touchstone/ntwk.s32p")]
    [InlineData("patterns/thirdparty_multifreq.ffd")]
    [InlineData("patterns/nec2c_one_direction.out")]
    [InlineData("geometry/des.3.40.8.txt")]
    public async Task Each_kind_has_a_plot(string sample)
    {
        await CliResult.Ok($"inspect {Repository.Shared($"data/public/{sample}").Replace(' ', '␣')} --plot {_folder.PathOf("plot.png")}");
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(_folder.PathOf("plot.png"))[1..4]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\n\n! only a comment")]
    [InlineData("Dear colleague,\nhere are the files.")]
    public async Task Any_other_file_is_bad_input(string text)
    {
        var result = await CliResult.Of($"inspect {_folder.Write("letter.txt", text)}");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("letter.txt: it is not a Touchstone file, nor", result.Error);
    }
}
