using System.Globalization;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;

namespace Beamformer.EndToEnd.Tests;

/// <summary>NEC-2 gives the patterns and the near fields of 42 coupled dipoles, and then judges the product's codes.</summary>
public sealed class NecTests : IDisposable
{
    private const double RangeM = 2;
    private const string Embedded = """{ "model": "embedded", "files": "element-{n}.out" }""";
    private const string Lone = """{ "model": "file", "file": "lone.out" }""";

    private readonly ScratchFolder _folder = new();
    private readonly Random _random = new(1);
    private readonly Complex[] _cables;

    public NecTests() =>
        _cables = [
            .. Enumerable
                .Range(0, Nec.Dipoles)
                .Select(_ => Complex.FromPolarCoordinates(0.8 + (0.4 * _random.NextDouble()), Math.Tau * _random.NextDouble())),
        ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Codes_from_embedded_patterns_hold_two_off_grid_nulls_in_NEC()
    {
        var nec = new Nec(_folder);
        await nec.WriteEmbeddedPatterns();
        Direction[] directions = [Direction.FromAngles(73, 41), Direction.FromAngles(104.3, 137.7), Direction.FromAngles(48.6, 283.2)];

        foreach (var (phaseBits, kind) in new[] { (8, "maxGain"), (6, "maxGain"), (8, "pencil") })
        {
            var beam = $"--frequency 2GHz --kind {kind} --theta 73 --phi 41 --null 104.3,137.7 --null 48.6,283.2";
            var rows = await RunningProgram.Run(["weights", "--config", Configuration(Embedded, phaseBits), .. beam.Split(' ')]);
            var volts = rows.Skip(1)
                .Select(row => row.Split(',')[3..5].Select(code => int.Parse(code, CultureInfo.InvariantCulture)).ToArray())
                .Select(codes => VoltsOf(new ChannelCodes(codes[0], codes[1]), phaseBits));
            var fields = Array.ConvertAll((await nec.FarFields([(volts, directions)]))[0], field => double.Hypot(field.Theta, field.Phi));

            var depthsDb = fields[1..].Select(field => 20 * Math.Log10(field / fields[0])).ToArray();
            TestContext.Current.TestOutputHelper!.WriteLine($"{kind}, {phaseBits}-bit phase: {depthsDb[0]:0.0} and {depthsDb[1]:0.0} dB");
            Assert.All(depthsDb, depthDb => Assert.InRange(depthDb, -300, -60));
        }
    }

    [Fact]
    public async Task Embedded_patterns_are_calibrated_from_two_metres()
    {
        var nec = new Nec(_folder);
        await nec.WriteEmbeddedPatterns();
        var solver = ArrayConfiguration.Load(Configuration(Embedded)).Solver;
        var probes = ProbePosition.Suggest(solver.Array, 2e9, [], 4);
        var fields = await nec.NearFields([.. probes.Select(probe => Direction.FromAngles(probe.ThetaDeg, probe.PhiDeg))], RangeM, _ =>
            false
        );

        var runs = probes.Select(
            (probe, place) =>
            {
                var plan = new CalibrationPlan(
                    solver,
                    new CalibrationSettings { Probe = probe with { DistanceM = RangeM }, FrequenciesHz = [2e9] }
                );
                IReadOnlyList<Complex> readings =
                [
                    .. Enumerable.Range(0, plan.Count).Select(reading => Read(plan.CodesOf(reading), fields, place)),
                ];
                return (plan, readings);
            }
        );
        var result = Calibrator.Solve([.. runs]);

        Assert.Empty(result.Findings);
        Assert.InRange(await MedianNullDb(nec, result.ApplyTo(solver)), -300, -58);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_survey_learns_the_coupled_dipoles_from_a_lone_ones_pattern(bool turnsProbe)
    {
        var nec = new Nec(_folder);
        await nec.WriteLonePattern();
        var solver = ArrayConfiguration.Load(Configuration(Lone)).Solver;
        var limits = new SurveyLimits
        {
            Budget = 3800,
            Polarizations = turnsProbe ? [Polarization.Theta, Polarization.Phi] : [Polarization.Theta],
        };
        var plan = SurveyPlan.Design(solver, new SurveySettings { FrequenciesHz = [2e9], DistanceM = RangeM }, limits);
        var fields = await nec.NearFields(
            [.. plan.Settings.Placings.Select(placing => Direction.FromAngles(placing.ThetaDeg, placing.PhiDeg))],
            RangeM,
            place => plan.Settings.Placings[place].Polarization == Polarization.Phi
        );

        var result = Surveyor.Solve(
            plan,
            [.. Enumerable.Range(0, plan.Count).Select(reading => Read(plan.CodesOf(reading), fields, plan.PlacingOf(reading)))]
        );

        TestContext.Current.TestOutputHelper!.WriteLine($"{plan.Count} readings");
        Assert.Empty(result.Findings);
        Assert.InRange(await MedianNullDb(nec, result.ApplyTo(solver), inBoth: turnsProbe), -300, -50);
    }

    private static Complex VoltsOf(ChannelCodes codes, int phaseBits = 8) =>
        Complex.FromPolarCoordinates(Math.Pow(10, -0.25 * codes.AttenuationCode / 20), -Math.Tau * codes.PhaseCode / (1 << phaseBits));

    /// <summary>Away from the poles, where θ̂ whirls round.</summary>
    private Direction AnyDirection() => Direction.FromAngles(20 + (140 * _random.NextDouble()), 360 * _random.NextDouble());

    /// <summary>The noise is 40 dB under the strongest dipole.</summary>
    private Complex Read(ChannelCodes[] codes, Complex[][] fields, int place)
    {
        var noise = Complex.FromPolarCoordinates(0.01 * Math.Sqrt(-Math.Log(1 - _random.NextDouble())), Math.Tau * _random.NextDouble());
        var field = codes.Select((pair, dipole) => _cables[dipole] * VoltsOf(pair) * fields[dipole][place]).Aggregate(Complex.Add);
        return field + (noise * fields.Max(ofDipole => ofDipole[0].Magnitude));
    }

    /// <summary>In Eθ or in the whole field, over 20 beams with three nulls each.</summary>
    private async Task<double> MedianNullDb(Nec nec, BeamSolver solver, bool inBoth = false)
    {
        var beams = Enumerable
            .Range(0, 20)
            .Select(_ =>
            {
                var aim = AnyDirection();
                var nulls = Enumerable
                    .Range(0, 100)
                    .Select(_ => AnyDirection())
                    .Where(towards => towards.Unit.Dot(aim.Unit) < 0.7)
                    .Take(3)
                    .ToArray();
                var command = new BeamCommand
                {
                    FrequencyHz = 2e9,
                    Beams =
                    [
                        new Beam
                        {
                            Kind = BeamKind.MaxGain,
                            ThetaDeg = aim.ThetaDeg,
                            PhiDeg = aim.PhiDeg,
                        },
                    ],
                    Nulls = [.. nulls.Select(towards => new PatternNull { ThetaDeg = towards.ThetaDeg, PhiDeg = towards.PhiDeg })],
                };
                return (solver.Solve(command).Codes.Zip(_cables, (codes, cable) => cable * VoltsOf(codes)), nulls.Prepend(aim).ToArray());
            });
        var fields = await nec.FarFields(beams);
        var depthsDb = fields
            .SelectMany(beam =>
                beam[1..].Select(field => 20 * Math.Log10(double.Hypot(field.Theta, inBoth ? field.Phi : 0) / beam[0].Theta))
            )
            .Order()
            .ToArray();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"The median null is {depthsDb[30]:0.0} dB, and nine in ten reach {depthsDb[53]:0.0} dB."
        );
        return depthsDb[30];
    }

    private string Configuration(string element, int phaseBits = 8) =>
        _folder.Write(
            "dipoles.json",
            $$"""
            {
              "version": 1, "band": { "minHz": 2e9, "maxHz": 2e9 },
              "array": { "radiusM": 0.14, "subdivisions": 2, "element": {{element}} },
              "links": { "sim": { "kind": "simulated" } },
              "banks": [{ "link": "sim", "parts": ["generic-phase-{{phaseBits}}", "generic-attenuator-7"], "elements": "all" }]
            }
            """
        );
}
