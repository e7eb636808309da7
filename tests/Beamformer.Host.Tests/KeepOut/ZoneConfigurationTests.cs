using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Tests.Learnt;

namespace Beamformer.Host.Tests.KeepOut;

public sealed class ZoneConfigurationTests : IDisposable
{
    private const string Hills = """{ "name": "hills", "horizonFile": "site/horizon.csv", "maxDb": -15 }""";

    private static readonly HorizonPoint[] Skyline = [new(0, 5), new(90.5, 12.5), new(270, -2)];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("azimuthDeg,elevationDeg\n0,5\n90.5,12.5\n270,-2\n")]
    [InlineData("Roof survey\nAlt (°);Az (°);note\n5;0;mast\n12,5;90,5\n-2;270\n")]
    [InlineData("0,5\n90.5,12.5\n270,-2")]
    [InlineData("0, 5\r\n90.5, 12.5\r\n270, -2\r\n")]
    [InlineData("# roof\n0 5\n\n90.5   12.5\n270 -2\n")]
    [InlineData("0;5\n90,5;12,5\n270;-2\n")]
    public void A_horizon_is_read_with_or_without_headings(string table) =>
        Assert.Equal(Skyline, ArrayConfiguration.Load(WithHorizon(table)).Array.KeepOut[0].Horizon);

    [Theory]
    [InlineData("az,el\n0,5\n90,95\n", "horizon.csv, line 3: el")]
    [InlineData("0,5\n90,x\n", "horizon.csv, line 2: elevation")]
    [InlineData("0,x\n90,5\n180,5\n", "horizon.csv, line 1: this is not an azimuth and an elevation")]
    [InlineData("#DIV/0!,2\n90,5\n180,5\n", "horizon.csv, line 1: this is not an azimuth and an elevation")]
    [InlineData("270,5\n180,5\n90,5\n", "horizon.csv, line 3: by here the points have gone round more than once")]
    [InlineData("up,round\n5,10\n6,80\n", "horizon.csv, line 1: these headings are not known")]
    [InlineData("0,0.1\n3.14,0.2\n", "radians")]
    [InlineData("az,el\n10,5\n", "needs 2 to 1500 points")]
    [InlineData("nothing\n", "no rows of numbers")]
    public void A_bad_horizon_is_refused_with_its_line(string table, string cause)
    {
        var error = Assert.Throws<InvalidInputException>(() => ArrayConfiguration.Load(WithHorizon(table)));
        Assert.Contains("line 3: keepOut[0].horizonFile", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void An_absolute_limit_needs_the_power()
    {
        var error = Assert.Throws<InvalidInputException>(() => ArraySetup.Parse(ZonedArray.Text(ZonedArray.Office, rf: ""), "f.json"));
        Assert.Matches(@"f.json, line 3: keepOut\[0\].maxEirpDbm: .*add rf.elementPowerDbm", error.Message);
    }

    [Fact]
    public void A_safe_frame_that_breaks_a_limit_is_warned_of()
    {
        Assert.Empty(ZonedArray.Setup().Warnings);
        var strict = ZonedArray.Setup(ZonedArray.Office.Replace("\"maxEirpDbm\": 10", "\"maxEirpDbm\": -40"));
        Assert.Matches("Even the safe frame radiates .* zone \"office\".* -40 dBm", Assert.Single(strict.Warnings));
    }

    [Fact]
    public void A_skyline_that_leaves_most_of_the_circle_out_is_warned_of()
    {
        IReadOnlyList<string> WarningsOf(string rows) => ArraySetup.Load(WithHorizon(rows, ZonedArray.Office)).Warnings;
        Assert.Contains("no point over 320° of azimuth", Assert.Single(WarningsOf("80,20\n100,25\n120,20\n")));
        Assert.Empty(WarningsOf("80,0\n100,25\n120,0\n"));
    }

    [Fact]
    public async Task Check_lists_the_zones()
    {
        var result = await CliResult.Ok($"check --config {WithHorizon("0,5\n90,12.5\n", ZonedArray.Office)}");
        Assert.Contains("hills: under a horizon of 2 points, from elevation 5° to 12.5°; at most -15 dB on transmit", result.Out);
        Assert.Contains("office: 30° wide about azimuth 120°, elevation 10°; at most 10 dBm of EIRP", result.Out);
    }

    [Fact]
    public async Task Adding_zones_keeps_the_calibration_and_an_export_keeps_the_zones()
    {
        var options = new ServiceOptions { StateDirectory = _folder.PathOf("state") };
        await using (
            var before = await TestService.Start(ArraySetup.Load(_folder.Write("array.json", ZonedArray.Text(zones: ""))), options)
        )
        {
            await MadeUpSurvey.Apply(before, 1, SignalPath.Transmit, 1.9e9, 2e9);
        }

        var config = WithHorizon("0,5\n90.5,12.5\n270,-2\n", ZonedArray.Office);
        await using var service = await TestService.Start(ArraySetup.Load(config), options);
        var status = await service.Api.Get("status");
        Assert.NotNull(status["calibration"]);
        Assert.Null(status["stateNotices"]);

        await CliResult.Ok($"calibrate export --config {config} --out {_folder.PathOf("learnt")} --url {service.Api.Url}");
        var zones = ArrayConfiguration.Load(_folder.PathOf("learnt/array.json")).Array.KeepOut;
        Assert.Equal(["hills", "office"], zones.Select(zone => zone.Name));
        Assert.Equal(Skyline, zones[0].Horizon);
    }

    private string WithHorizon(string table, params string[] otherZones)
    {
        _folder.Write("site/horizon.csv", table);
        return _folder.Write("array.json", ZonedArray.Text(string.Join(", ", otherZones.Prepend(Hills))));
    }
}
