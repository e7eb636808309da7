using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

public sealed partial class CommandLineTests : IDisposable
{
    private const string Beam = "--frequency 2GHz --theta 60 --phi 30 --order 5";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_command_has_help_with_an_example_and_is_in_the_manual()
    {
        var commands = CommandLines()
            .Matches((await CliResult.Ok("--help")).Out.Split("Commands:")[1].Split("Examples:")[0])
            .Select(match => match.Groups[1].Value)
            .ToArray();
        Assert.Superset(new HashSet<string> { "serve", "geometry", "weights", "pattern", "steer", "safe", "status" }, commands.ToHashSet());
        var manual = UserFiles.ReadText(Repository.PathOf("docs/command-line.md"));
        foreach (var command in commands)
        {
            Assert.Contains($"Examples:\n  beamformer {command}", (await CliResult.Ok($"{command} --help")).Out);
            Assert.Contains($"`{command}", manual);
        }
    }

    [Theory]
    [InlineData("2.2GHz")]
    [InlineData("2200␣MHz")]
    [InlineData("2,2ghz")]
    public async Task A_frequency_may_be_typed_in_many_ways_even_at_the_bands_edge(string frequency)
    {
        Assert.Equal((await CliResult.Ok("weights --frequency 2.2e9")).Out, (await CliResult.Ok($"weights --frequency {frequency}")).Out);
    }

    [Fact]
    public async Task Flags_azimuths_and_files_describe_the_same_beam()
    {
        var file = _folder.PathOf("beam.json");
        await File.WriteAllTextAsync(
            file,
            """{ "frequencyHz": 2e9, /* east */ "beams": [{ "thetaDeg": 60, "order": 5e0, }] }""",
            Encoding.Unicode,
            TestContext.Current.CancellationToken
        );
        var flags = await CliResult.Ok("weights --frequency 2GHz --theta 60 --order 5");
        Assert.StartsWith("element,re,im,phaseCode,attenuationCode\n0,", flags.Out);
        Assert.Equal(flags.Out, (await CliResult.Ok($"weights --command {file}")).Out);
        Assert.Equal(flags.Out, (await CliResult.Ok("weights --frequency 2GHz --az 90 --el 30 --order 5")).Out);
    }

    [Fact]
    public async Task The_field_at_given_directions_is_the_sum_over_the_printed_geometry_and_codes()
    {
        var directions = _folder.Write("at.csv", "Phi [deg];Theta [deg]\r\n30;60\r\n200,5;100\r\n");
        var positions = (await CliResult.Ok("geometry")).Rows;
        var weights = (await CliResult.Ok($"weights {Beam}")).Rows;
        var largest = weights.Max(row => new Complex(row[1], row[2]).Magnitude);
        foreach (var ideal in new[] { true, false })
        {
            var points = (await CliResult.Ok($"pattern {Beam} --at {directions}{(ideal ? " --ideal" : "")}")).Rows;
            Assert.Equal([(60, 30), (100, 200.5)], points.Select(point => (point[0], point[1])));
            foreach (var point in points)
            {
                var ((sinTheta, cosTheta), (sinPhi, cosPhi)) = (double.SinCosPi(point[0] / 180), double.SinCosPi(point[1] / 180));
                var sum = positions
                    .Zip(weights)
                    .Aggregate(Complex.Zero, (total, pair) =>
                    {
                        var (r, w) = pair;
                        var alongM = (r[1] * sinTheta * cosPhi) + (r[2] * sinTheta * sinPhi) + (r[3] * cosTheta);
                        var weight = ideal
                            ? new Complex(w[1], w[2])
                            : Complex.FromPolarCoordinates(largest * Math.Pow(10, -0.25 * w[4] / 20), -Math.Tau * w[3] / 256);
                        return total + (weight * Complex.FromPolarCoordinates(1 + (alongM / 0.15), Math.Tau * 2e9 / 299792458 * alongM));
                    });
                Assert.InRange(((sum / 92) - new Complex(point[2], point[3])).Magnitude, 0, 1e-12);
            }

            Assert.InRange((new Complex(points[0][2], points[0][3]) - 1).Magnitude, 0, 0.02);
        }
    }

    [Fact]
    public async Task Pattern_gives_figures_and_a_plot()
    {
        var plot = _folder.PathOf("beam.png");
        var figures = JsonNode.Parse((await CliResult.Ok($"pattern {Beam} --json --plot {plot}")).Out)!;
        Assert.Equal(15.56, (double)figures["directivityDbi"]!, 0.2);
        Assert.Equal(30, (double)figures["peakPhiDeg"]!, 1.0);
        using var picture = SkiaSharp.SKBitmap.Decode(plot);
        Assert.True(picture.Pixels.Distinct().Count() > 200);
        Assert.Contains("Directivity       15.5", (await CliResult.Ok($"pattern {Beam}")).Out);
    }

    [Theory]
    [InlineData("thetaDeg,phiDeg\n#DIV/0!,30\n10,20", "line 2: theta: \"#DIV/0!\" is not a finite number")]
    [InlineData("az,el\n10,120", "line 2: el: 120 is out of range")]
    [InlineData("Angles in radians\ntheta,phi\n1,1", "the title speaks of radians")]
    public async Task A_doubtful_direction_is_refused_and_not_guessed(string table, string message)
    {
        Assert.Contains(message, (await CliResult.Of($"pattern {Beam} --at {_folder.Write("at.csv", table)}")).Error);
    }

    [Fact]
    public async Task A_sidelobe_level_that_the_array_cannot_reach_gets_a_warning()
    {
        Assert.Contains("and not -60 dB", (await CliResult.Ok($"pattern {Beam} --sidelobe -60")).Error);
        Assert.Empty((await CliResult.Ok($"pattern {Beam} --sidelobe -20")).Error);
    }

    [Fact]
    public async Task Check_prints_the_wiring_and_the_rate_and_can_log_the_bus()
    {
        var config = Repository.PathOf("hw-config/bench-12-spi.json");
        var result = await CliResult.Ok($"check --config {config} --simulate --log-bus -");
        Assert.Contains("select 0: pe44820, elements 0-11, from address 0", result.Out);
        Assert.Contains("3788 Hz (264 µs a frame)", result.Out);
        Assert.Contains("Z pi commit select 1 000000000000000000", result.Error);
    }

    [Fact]
    public async Task A_walk_lights_each_element_alone_and_ends_safe()
    {
        var log = new System.Collections.Concurrent.ConcurrentQueue<string>();
        var bench = Configuration.ArraySetup.Load(Repository.PathOf("hw-config/bench-12-spi.json"));
        await using var service = await TestService.Start(bench, new ServiceOptions { Simulate = true, BusLog = log.Enqueue });
        await CliResult.Ok($"walk --url {service.Api.Url} --elements 0,11 --dwell-ms 0");
        Assert.Equal(
            ["000000000000000000", "00000000000000003F", "FC0000000000000000", "000000000000000000"],
            log.Where(line => line.Contains("select 1")).Select(line => line.Split(' ')[^1])
        );
        Assert.Equal(
            System.Net.HttpStatusCode.Conflict,
            (await service.Api.Send("PUT", "elements", """{ "elements": [], "ifSequence": 2 }""")).Status
        );
        Assert.StartsWith(
            "error: --phase-code: 256 is out of range",
            (await CliResult.Of($"walk --url {service.Api.Url} --dwell-ms 0 --phase-code 256")).Error.Split('\n')[1]
        );
    }

    [Fact]
    public async Task Simulated_errors_spoil_only_the_simulated_pattern()
    {
        var config = _folder.Write(
            "errors.json",
            UserFiles.ReadText(Repository.PathOf("hw-config/lab-sphere-92.json")).Replace("\"phaseErrorDeg\": 0", "\"phaseErrorDeg\": 60")
        );
        async Task<double> Directivity(string flag) =>
            (double)JsonNode.Parse((await CliResult.Ok($"pattern --config {config} {Beam} --json{flag}")).Out)!["directivityDbi"]!;
        Assert.InRange(await Directivity(""), 15.4, 15.6);
        Assert.InRange(await Directivity(" --simulate"), 5, 14.5);
    }

    [Theory]
    [InlineData("weights --frequency 3GHz", "--frequency: 3 GHz is outside the array's band; use 1.7 GHz to 2.2 GHz")]
    [InlineData("weights --frequency fast", "--frequency: \"fast\" is not a frequency")]
    [InlineData("weights --frequency 2,100MHz", "--frequency: \"2,100\" could mean 2100 or 2.100")]
    [InlineData("weights --theta 3", "--frequency: this is missing")]
    [InlineData("weights --frequency 2e9 --theta NaN", "--theta: NaN is not a finite number")]
    [InlineData("weights --frequency 2e9 --mode 2,3", "--mode: |m| cannot exceed l")]
    [InlineData("weights --frequency 2e9 --order 1000000", "--order: 1000000 is out of range; use 0 to 200")]
    [InlineData("weights --frequency 2e9 --theta 1 --el 2", "the direction is given twice")]
    [InlineData("weights --frequency 2e9 --compensation exakt", "--compensation: \"exakt\" is not known; did you mean \"exact\"?")]
    [InlineData("weights --freq 2e9", "\"--freq\" is not an option of weights; did you mean \"--frequency\"?")]
    [InlineData("stear", "\"stear\" is not a command; did you mean \"steer\"?")]
    [InlineData("geometry --config absent.json", "absent.json: there is no such file")]
    [InlineData("serve --urls http://lab-pc:80", "--urls: \"http://lab-pc:80\" is not an address to listen on")]
    public async Task Bad_input_gets_one_line_and_exit_code_2(string arguments, string message)
    {
        var result = await CliResult.Of(arguments);
        Assert.Equal((2, ""), (result.ExitCode, result.Out));
        Assert.StartsWith($"error: {message}", Assert.Single(result.Error.Trim().Split('\n')));
    }

    [Fact]
    public async Task Clients_report_the_services_refusals_and_its_absence()
    {
        string url;
        await using (var service = await TestService.Start())
        {
            url = service.Api.Url;
            var refused = await CliResult.Of($"steer --url {url} --frequency 9GHz");
            Assert.Equal(2, refused.ExitCode);
            Assert.StartsWith("error: --frequency: 9 GHz is outside", refused.Error);
            Assert.Contains("ill-conditioned", (await CliResult.Ok($"steer --url {url} --frequency 2GHz --order 12")).Error);
            Assert.Contains("command line 127.0.0.1", (await CliResult.Ok($"status --url {url}")).Out);
            await CliResult.Ok($"safe --url {url}");
            Assert.Equal("safe", await service.Api.State());
        }

        var absent = await CliResult.Of($"safe --url {url}");
        Assert.Equal(1, absent.ExitCode);
        Assert.Contains("No service answers", absent.Error);
    }

    [GeneratedRegex(@"^  ([a-z]+)\b", RegexOptions.Multiline)]
    private static partial Regex CommandLines();
}
