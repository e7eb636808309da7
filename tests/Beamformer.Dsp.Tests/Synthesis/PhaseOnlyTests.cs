using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Synthesis;

public class PhaseOnlyTests
{
    private static readonly Channel Bare = new(StateTable.PhaseSteps(256, -360.0 / 256), StateTable.LossSteps(1, 0));

    private static readonly PatternNull[] Nulls =
    [
        new() { ThetaDeg = 100, PhiDeg = 200 },
        new()
        {
            ThetaDeg = 120,
            PhiDeg = 30,
            WidthDeg = 4,
        },
    ];

    [Theory]
    [InlineData(null, 0)]
    [InlineData(90.0, 60)]
    [InlineData(50.0, 101)]
    [InlineData(180.0, 60)]
    public void The_sector_is_at_0_dB_with_the_path_undone_and_the_rest_is_at_its_least(double? angleDeg, double thetaDeg)
    {
        var beam = LabArray.Solve(2e9, PhaseOnly(thetaDeg, 30, angleDeg));
        var aim = Direction.FromAngles(thetaDeg, 30);
        foreach (var (positionM, codes) in LabArray.PositionsM.Zip(beam.Codes))
        {
            var isActive = Direction.Along(positionM).AngleToDeg(aim) <= (angleDeg ?? 90) + 1e-6;
            var lagSteps = 256 * positionM.Dot(aim.Unit) * 2e9 / OneMetreHz;
            Assert.Equal(isActive ? new ChannelCodes((int)Math.Round(lagSteps) & 255, 0) : new ChannelCodes(0, 127), codes);
        }

        AssertNear(1, beam.IdealField().At(aim), 1e-9);
        Assert.Empty(beam.Warnings);
    }

    [Theory]
    [InlineData(180, -13.2, 3.5)]
    [InlineData(90, -15.5, 1.0)]
    public void It_trades_sidelobes_for_level(double angleDeg, double sidelobeDb, double overMaxGainDb)
    {
        var figures = LabArray.Solve(2e9, PhaseOnly(60, 30, angleDeg)).Field().Figures();
        Assert.Equal(sidelobeDb, figures.SidelobeDb!.Value, 0.3);
        Assert.Equal(overMaxGainDb, figures.LevelDb - LabArray.Solve(2e9, MaxGain(60, 30)).Field().Figures().LevelDb, 0.1);
    }

    [Fact]
    public void A_calibration_turns_the_phases_and_leaves_the_attenuators_open()
    {
        var random = new Random(1);
        Channel[] channels =
        [
            .. Enumerable
                .Range(0, 92)
                .Select(_ => IdealChannel(256) with { Calibration = new([(2e9, random.Next(-3, 4), random.Next(360))]) }),
        ];
        var solver = new BeamSolver(BuiltArrays.Imported(1, Complex.ImaginaryOne).WithDisabled([30]), channels);
        var beam = solver.Solve(Command(2e9, PhaseOnly(60, 30, 180)) with { HoldLevel = new(1.9e9, 2.1e9) });
        var shares = solver.Array.Response(beam.Aims[0], 2e9, Polarization.Lhcp).Zip(solver.DrivesOf(beam.Codes, 2e9), Complex.Multiply);

        Assert.Equal(Enumerable.Range(0, 92).Select(element => element == 30 ? 127 : 0), beam.Codes.Select(codes => codes.AttenuationCode));
        Assert.All(shares.Where((_, element) => element != 30), share => Assert.InRange(share.Phase, -Math.PI / 255, Math.PI / 255));
        Assert.Equal(beam.IdealField().LevelDb(beam.Aims[0]), beam.Field().LevelDb(beam.Aims[0]), 0.02);
    }

    [Fact]
    public void Several_beams_share_the_elements_at_full_drive()
    {
        var beam = LabArray.Solve(2e9, PhaseOnly(60, 30), PhaseOnly(100, 140));
        Assert.Equal([0, 127], beam.Codes.Select(codes => codes.AttenuationCode).Distinct().Order());
        Assert.All(beam.Aims, aim => Assert.InRange(beam.Field().DirectivityDbi(aim), 12, 14.5));
    }

    [Fact]
    public void Beside_another_kind_it_is_a_term_of_the_sum()
    {
        Beam[] beams = [PhaseOnly(60, 30) with { GainDb = -6 }, Pencil(5, 120, 200)];
        var parts = Array.ConvertAll(beams, beam => LabArray.Solve(2e9, beam).Weights);
        Assert.All(LabArray.Solve(2e9, beams).Weights.Index(), sum =>
            AssertNear(parts[0][sum.Index] + parts[1][sum.Index], sum.Item, 1e-9)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Nulls_are_made_with_phase_alone_and_cancel_what_cannot_be_turned_off(bool hasAttenuators)
    {
        var solver = new BeamSolver(LabArray.WithDisabled([30]), hasAttenuators ? null : Enumerable.Repeat(Bare, 92));
        var plain = solver.Solve(Command(2e9, PhaseOnly(60, 30)));
        var nulled = solver.Solve(plain.Command with { Nulls = Nulls });

        Assert.Equal(plain.Codes.Select(codes => codes.AttenuationCode), nulled.Codes.Select(codes => codes.AttenuationCode));
        Assert.Equal(solver.Channels[30].SafeCodes, nulled.Codes[30]);
        Assert.All(nulled.NullDepthsDb(plain.Aims[0]), depthDb => Assert.InRange(depthDb, -300, -65));
        Assert.InRange(Db(FieldOf(nulled, 100, 200) / FieldOf(plain, 60, 30)), -300, -65);
        Assert.InRange(Db(FieldOf(nulled, 60, 30) / FieldOf(plain, 60, 30)), -1.5, 0);
    }

    [Fact]
    public void Nulls_that_phase_alone_cannot_make_get_a_warning()
    {
        var command = Command(2e9, PhaseOnly(60, 30)) with
        {
            Nulls = [Nulls[0], Nulls[1] with { WidthDeg = 25 }, new() { ThetaDeg = 70, PhiDeg = 90 }],
        };
        Assert.Contains(LabArray.Solve(command).Warnings, warning => warning.StartsWith("With phase alone", StringComparison.Ordinal));
    }

    [Fact]
    public void A_steerer_gives_the_same_codes_and_allocates_nothing()
    {
        var solver = new BeamSolver(BuiltArrays.Dome().WithDisabled([7]));
        var steerer = solver.CreateSteerer();
        var command = Command(2e9, PhaseOnly(0, 0, 70), PhaseOnly(70, 200) with { GainDb = -3 });
        var codes = new ChannelCodes[126];
        Assert.Equal(0, Allocations.Steady(() => steerer.Steer(command, 2.1e9, Aim.FromAngles(33, 44), codes)));
        Assert.Equal(solver.Solve(Command(2.1e9, PhaseOnly(33, 44, 70), command.Beams[1])).Codes, codes);
    }

    [Fact]
    public void What_cannot_be_made_is_refused()
    {
        AssertRefused("beams[0].activeAngleDeg", "0 to 180", () => LabArray.Solve(2e9, PhaseOnly(60, 30, 181)));
        AssertRefused("beams[0].activeAngleDeg", "phaseOnly", () => LabArray.Solve(2e9, new Beam { ActiveAngleDeg = 60 }));
        AssertRefused("beams", "widen the angle", () => BuiltArrays.Dome().Solve(2e9, PhaseOnly(170, 0, 40)));
        AssertRefused("beams", "no enabled element radiates", () => BuiltArrays.Panel().Solve(OneMetreHz, PhaseOnly(170, 0, 180)));
        AssertRefused("beams", "cancel", () => LabArray.Solve(2e9, PhaseOnly(60, 30), PhaseOnly(60, 30) with { PhaseDeg = 180 }));
    }

    [Fact]
    public void Without_attenuators_every_aimed_beam_is_steered_from_all_elements()
    {
        var solver = new BeamSolver(LabArray, Enumerable.Repeat(Bare, 92));
        var expected = LabArray.Solve(2e9, PhaseOnly(60, 30, 180)).Codes.ToArray();
        var steered = new ChannelCodes[92];
        Assert.All([Pencil(6), MaxGain(60, 30), PhaseOnly(60, 30)], beam =>
        {
            var solution = solver.Solve(Command(2e9, beam));
            solver.CreateSteerer().Steer(solution.Command, steered);
            Assert.Equal(expected, solution.Codes);
            Assert.Equal(expected, steered);
            Assert.Empty(solution.Warnings);
        });
    }

    [Fact]
    public void Without_attenuators_what_is_lost_is_said()
    {
        var solver = new BeamSolver(LabArray, Enumerable.Repeat(Bare, 92));
        string WarningOf(BeamSolver by, Beam beam) => Assert.Single(by.Solve(Command(2e9, beam)).Warnings);

        Assert.Contains("order and taper have no effect", WarningOf(solver, Pencil(null) with { Taper = Taper.Hann }));
        Assert.Contains("activeAngleDeg has no effect", WarningOf(solver, PhaseOnly(60, 30, 60)));
        Assert.Contains("only the phases", WarningOf(solver, Mode(3, 2)));
        Assert.Contains("cannot mute elements 3-4", WarningOf(solver.WithDisabled([3, 4]), Pencil(null)));

        var difference = solver.Solve(Command(2e9, Pencil(null) with { Kind = BeamKind.Difference }));
        Assert.Equal(difference.IdealField().Figures().DirectivityDbi, difference.Field().Figures().DirectivityDbi, 0.05);
    }

    private static Beam PhaseOnly(double thetaDeg, double phiDeg, double? angleDeg = null) =>
        MaxGain(thetaDeg, phiDeg) with
        {
            Kind = BeamKind.PhaseOnly,
            ActiveAngleDeg = angleDeg,
        };

    /// <summary>The lab sphere's field, straight from the codes.</summary>
    private static double FieldOf(BeamSolution solution, double thetaDeg, double phiDeg)
    {
        var sum = Complex.Zero;
        foreach (var (positionM, codes) in LabArray.PositionsM.Zip(solution.Codes))
        {
            var aheadM = positionM.Dot(Direction.FromAngles(thetaDeg, phiDeg).Unit);
            var turns = (aheadM * 2e9 / OneMetreHz) - (codes.PhaseCode / 256.0);
            sum += Complex.FromPolarCoordinates((1 + (aheadM / 0.15)) * Math.Pow(10, -codes.AttenuationCode / 80.0), Math.Tau * turns);
        }

        return sum.Magnitude;
    }
}
