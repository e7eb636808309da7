using Beamformer.Dsp.Calibration;

namespace Beamformer.Dsp.Tests.Calibration;

public class CalibratorTests
{
    private static string[] Flags(CalibrationResult result) =>
        [
            .. result
                .Findings.Select(finding =>
                    $"{finding.Kind} {Dsp.Formats.NumberList.Format(finding.Elements)} {finding.Part} {finding.Bit}".Trim()
                )
                .Order(),
            .. result.Warnings,
        ];

    private static BeamSolver Calibrated(CalibrationResult result) =>
        new(
            LabArray,
            Chamber.Solver.Channels.Zip(result.ToChannels(), (channel, calibration) => channel with { Calibration = calibration })
        );

    [Theory]
    [InlineData(CalibrationMethod.Coherent, 576, 0.5, 0.1)]
    [InlineData(CalibrationMethod.PowerOnly, 2208, 2, 0.3)]
    public void Twenty_scrambled_arrays_are_calibrated_with_no_false_alarm(
        CalibrationMethod method,
        int readings,
        double mostDeg,
        double mostDb
    )
    {
        var (worstDeg, worstDb, lowestDbi) = (0.0, 0.0, 99.0);
        for (var seed = 0; seed < 20; seed++)
        {
            var chamber = new Chamber(seed);
            var result = chamber.Calibrate(method);
            var (errorDeg, errorDb) = chamber.ErrorOf(result);
            var beam = Calibrated(result).Solve(Command(2e9, Pencil(5, 9 * seed, 50 * seed)));
            var actual = beam.FieldOf(beam.Codes.Select((codes, element) => chamber.DriveOf(element, codes, 2e9)), 2e9);
            (worstDeg, worstDb, lowestDbi) = (
                Math.Max(worstDeg, errorDeg),
                Math.Max(worstDb, errorDb),
                Math.Min(lowestDbi, actual.DirectivityDbi(beam.Aims[0]))
            );
            Assert.Equal(readings, chamber.Readings);
            Assert.Empty(Flags(result));
            Assert.InRange(result.Elements.Average(element => element.UncertaintyDeg) / errorDeg, 0.6, 1.5);
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{method}: at worst {worstDeg:0.00}° and {worstDb:0.000} dB RMS, and {lowestDbi:0.00} dBi"
        );
        Assert.InRange(worstDeg, 0, mostDeg);
        Assert.InRange(worstDb, 0, mostDb);
        Assert.InRange(lowestDbi, 15.36, 15.76);
    }

    [Fact]
    public void Dead_elements_a_stuck_180_degree_bit_and_a_wrong_sign_are_each_reported()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (stuck, isHigh) = (30 + seed, int.IsOddInteger(seed));
            var chamber = new Chamber(seed)
            {
                Dead = [seed, 91],
                Sign = seed < 10 ? 1 : -1,
                Sticking = (element, codes) =>
                    element == stuck ? codes with { PhaseCode = isHigh ? codes.PhaseCode | 128 : codes.PhaseCode & 127 } : codes,
            };
            var flags = Flags(chamber.Calibrate());
            Assert.Equal([$"Dead {seed},91", $"StuckBit {stuck} phase 7"], flags[..2]);
            Assert.Equal(seed < 10 ? ["WrongSign"] : [], flags[2..].Select(flag => flag.Split(' ')[0]));
        }
    }

    [Fact]
    public void The_longer_pass_finds_lighter_bits_of_both_parts()
    {
        var chamber = new Chamber(1)
        {
            Noise = 0.1,
            Sticking = (element, codes) =>
                element switch
                {
                    7 => codes with { PhaseCode = codes.PhaseCode | 16 },
                    60 => codes with { AttenuationCode = codes.AttenuationCode & ~32 },
                    80 => codes with { PhaseCode = -codes.PhaseCode },
                    _ => codes,
                },
        };
        Assert.Equal(
            ["StuckBit 60 attenuation 5", "StuckBit 7 phase 4", "WrongSign 80"],
            Flags(chamber.Calibrate(CalibrationMethod.Bits))[..3]
        );
        Assert.Empty(new Chamber(2).Calibrate(CalibrationMethod.Bits).Findings);
    }

    [Fact]
    public void The_longer_pass_tells_a_stuck_180_degree_bit_from_a_dead_element_among_other_faults()
    {
        var chamber = new Chamber(1)
        {
            Dead = [7, 50],
            Sticking = (element, codes) =>
                element switch
                {
                    5 => codes with { PhaseCode = codes.PhaseCode & 127 },
                    20 => codes with { PhaseCode = codes.PhaseCode | 64 },
                    60 or 61 or 62 => codes with { PhaseCode = -codes.PhaseCode },
                    _ => codes,
                },
        };
        Assert.Equal(
            ["Dead 7,50", "StuckBit 20 phase 6", "StuckBit 5 phase 7", "WrongSign 60-62"],
            Flags(chamber.Calibrate(CalibrationMethod.Bits))[..4]
        );
        Assert.Contains(chamber.Calibrate().Warnings, warning => warning.Contains("cannot tell a dead element"));
    }

    [Theory]
    [InlineData(CalibrationMethod.Coherent)]
    [InlineData(CalibrationMethod.PowerOnly)]
    public void Noise_alone_is_refused(CalibrationMethod method) =>
        Assert.All(Enumerable.Range(0, 5), seed =>
            AssertRefused("readings", "stands out from the noise", () => new Chamber(seed) { Noise = 1e4 }.Calibrate(method))
        );

    [Fact]
    public void Delays_that_outrun_the_frequency_step_get_a_warning() =>
        Assert.Contains(
            "a step of 125 MHz",
            Assert.Single(new Chamber(4, delaySpreadS: 12e-9).Calibrate(frequenciesHz: [1.7e9, 1.825e9, 1.95e9]).Warnings)
        );

    [Fact]
    public void Power_alone_finds_dead_elements_and_a_wrong_sign()
    {
        var chamber = new Chamber(3) { Dead = [12], Sign = 1 };
        var result = chamber.Calibrate(CalibrationMethod.PowerOnly);
        Assert.Equal(["Dead 12", "WrongSign 0-91"], Flags(result)[..^1]);
        Assert.Contains("cannot tell a dead element from one with a stuck bit", Assert.Single(result.Warnings));
        Assert.InRange(chamber.ErrorOf(result).Deg, 0, 2);
    }

    [Fact]
    public void A_near_probe_is_allowed_for_and_delays_interpolate_across_the_band()
    {
        var chamber = new Chamber(4, delaySpreadS: 3.5e-9);
        var result = chamber.Calibrate(frequenciesHz: [1.7e9, 1.825e9, 1.95e9, 2.075e9, 2.2e9], distanceM: 0.6);
        Assert.Empty(Flags(result));
        Assert.All(new[] { 1.7e9, 1.76e9, 2.01e9, 2.15e9 }, frequencyHz =>
            Assert.InRange(chamber.ErrorOf(result, frequencyHz).Deg, 0, 0.5)
        );
    }

    [Fact]
    public void One_position_leaves_the_far_side_poorly_seen_and_says_where_to_go_next()
    {
        var finding = Assert.Single(new Chamber(5).Calibrate(positions: 1).Findings);
        Assert.Equal(FindingKind.PoorlySeen, finding.Kind);
        Assert.All(finding.Elements, element => Assert.True(LabArray.Normals[element].AngleToDeg(Direction.FromAngles(55, 45)) > 110));
        Assert.Contains("Measure next with the probe at", finding.Message);
    }

    [Fact]
    public void The_predicted_floor_of_a_null_is_what_the_calibrations_error_leaves()
    {
        var (predicted, actual) = (new List<double>(), new List<double>());
        for (var seed = 0; seed < 30; seed++)
        {
            var chamber = new Chamber(seed);
            var beam = Calibrated(chamber.Calibrate())
                .Solve(Command(2e9, MaxGain(60, 30)) with { Nulls = [new PatternNull { ThetaDeg = 110, PhiDeg = 80 }] });
            predicted.Add(Math.Pow(10, beam.NullFloorsDb(beam.Aims[0])[0] / 10));
            actual.Add(
                Math.Pow(
                    10,
                    beam.NullDepthsDb(beam.Aims[0], hz =>
                        beam.FieldOf(beam.Codes.Select((codes, element) => chamber.DriveOf(element, codes, hz)), hz)
                    )[0] / 10
                )
            );
        }

        Assert.Equal(10 * Math.Log10(actual.Average()), 10 * Math.Log10(predicted.Average()), 2.5);
    }
}
