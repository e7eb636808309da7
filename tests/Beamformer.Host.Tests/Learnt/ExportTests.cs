using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests.Learnt;

public sealed class ExportTests : IDisposable
{
    private const string Dipoles = """, "element": { "model": "file", "file": "dipole.csv" }""";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", 3, 9)]
    [InlineData(Dipoles, 5, 0)]
    public async Task The_exported_configuration_gives_the_calibrated_field(string element, int stepDeg, double poleMarginDeg)
    {
        var config = Config(element);
        await using var service = await TestService.Start(ArraySetup.Load(config));
        var file = await MadeUpSurvey.Apply(service, 1, SignalPath.Transmit, 1.9e9, 2e9);
        await CliResult.Ok($"calibrate export --config {config} --out {_folder.PathOf("learnt")} --step {stepDeg} --url {service.Api.Url}");
        Assert.Contains("HFSS", (await CliResult.Ok($"inspect {_folder.PathOf("learnt/patterns/element-1.ffd")}")).Out);

        var exported = ArrayConfiguration.Load(_folder.PathOf("learnt/array.json"));
        Assert.Equal([3], exported.Array.Disabled);
        var learnt = file.ApplyTo(ArrayConfiguration.Load(config).Solver);
        var directions = GeodesicSphere.Directions(4).Where(direction => Math.Abs(direction.ThetaDeg - 90) <= 90 - poleMarginDeg).ToArray();
        foreach (var frequencyHz in file.Result.FrequenciesHz)
        {
            var beam = learnt.Solve(
                new BeamCommand { FrequencyHz = frequencyHz, Beams = [new Beam { Kind = BeamKind.MaxGain, ThetaDeg = 60 }] }
            );
            var wanted = beam.Field();
            var drives = exported.Solver.DrivesOf(beam.Codes, frequencyHz);
            var found = new Dsp.Patterns.FarField(exported.Array, frequencyHz, drives.Select(drive => beam.FullDriveWeight * drive));
            var worst = directions.Max(at =>
                double.Hypot(Complex.Abs(found.At(at) - wanted.At(at)), Complex.Abs(found.CrossPolarAt(at) - wanted.CrossPolarAt(at)))
            );
            var worstDb = 20 * Math.Log10(worst / wanted.At(beam.Aims[0]).Magnitude);
            TestContext.Current.TestOutputHelper!.WriteLine($"The fields differ by {worstDb:0.0} dB at worst.");
            Assert.InRange(worstDb, -300, -80);
        }
    }

    [Fact]
    public async Task An_export_that_would_be_wrong_or_would_overwrite_writes_nothing()
    {
        var config = Config(Dipoles);
        await using var service = await TestService.Start(ArraySetup.Load(config));
        var export = $"calibrate export --url {service.Api.Url} --config {config} --out {_folder.PathOf("learnt")}";
        Assert.Contains("no calibration is active", (await CliResult.Of(export)).Error);
        Assert.Contains("is not the built-in one", (await CliResult.Of(export.Replace($" --config {config}", ""))).Error);
        await service.Api.Ok("POST", "calibrations", Tables.Import(12));
        Assert.Contains("only the channels' gains", (await CliResult.Of(export)).Error);

        await MadeUpSurvey.Apply(service, 1, SignalPath.Transmit, 2e9);
        var steered = await CliResult.Ok($"steer --frequency 2GHz --theta 60 --kind maxGain --polarization phi --url {service.Api.Url}");
        Assert.Contains("measured only the theta polarisation", steered.Error);
        Assert.Contains("must divide 180", (await CliResult.Of($"{export} --step 7")).Error);
        Assert.Contains("exists already", (await CliResult.Of(export.Replace(_folder.PathOf("learnt"), _folder.Root))).Error);
        Config("");
        Assert.Contains("need 3 or less", (await CliResult.Of($"{export} --step 5")).Error);
        Assert.Contains("learnt on top of", (await CliResult.Of(export)).Error);
        Assert.Empty(Directory.GetDirectories(_folder.Root));
    }

    [Fact]
    public async Task With_no_configuration_it_says_that_it_takes_the_built_in_array()
    {
        await using var service = await TestService.Start();
        var result = await CliResult.Of($"calibrate export --url {service.Api.Url} --out {_folder.PathOf("learnt")}");
        Assert.Matches("(?s)warning: No --config is given, so this takes the built-in array.*no calibration is active", result.Error);
    }

    [Theory]
    [InlineData(128, 1, "loss-7.csv: stateTables.generic-attenuator-7: the last state is the safe one")]
    [InlineData(64, -1, "loss-7.csv: stateTables.generic-attenuator-7: the table has 64 states")]
    public void Each_chips_own_table_is_checked(int states, int sign, string refusal)
    {
        foreach (var element in Enumerable.Range(0, 12))
        {
            var rows = Enumerable
                .Range(0, element == 7 ? states : 128)
                .Select(state => $"{state},{(element == 7 ? sign : -1) * state},0\n");
            _folder.Write($"loss-{element}.csv", "state,gainDb,phaseDeg\n" + string.Concat(rows));
        }

        var config = Config("", """, "stateTables": { "generic-attenuator-7": "loss-{n}.csv" }""");
        Assert.Contains(refusal, Assert.Throws<InvalidInputException>(() => ArrayConfiguration.Load(config)).Message);
    }

    private string Config(string element, string rest = "")
    {
        // A short dipole along x.
        var rows =
            from thetaDeg in Enumerable.Range(0, 19).Select(step => 10 * step)
            from phiDeg in Enumerable.Range(0, 36).Select(step => 10 * step)
            select FormattableString.Invariant(
                $"{thetaDeg},{phiDeg},{double.CosPi(thetaDeg / 180.0) * double.CosPi(phiDeg / 180.0)},0,{-double.SinPi(phiDeg / 180.0)},0\n"
            );
        _folder.Write("dipole.csv", "thetaDeg,phiDeg,eThetaRe,eThetaIm,ePhiRe,ePhiIm\n" + string.Concat(rows));
        return _folder.Write(
            "array.json",
            $$"""
            // A comment, and a sign that the tables must take over.
            { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.05, "subdivisions": 1 {{element}} },
              "links": { "s": { "kind": "simulated" } },
              "banks": [{ "link": "s", "parts": ["generic-phase-8", "generic-attenuator-7"], "elements": "all", "phaseSign": "lead" }] {{rest}} }
            """
        );
    }
}
