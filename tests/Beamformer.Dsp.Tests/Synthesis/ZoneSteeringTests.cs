using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Zones;

namespace Beamformer.Dsp.Tests.Synthesis;

/// <summary>The zones are planned once, and the gate's short cuts change none of its verdicts.</summary>
public sealed class ZoneSteeringTests
{
    private const double Hz = 2e9;

    private static readonly KeepOutZone Ground = new()
    {
        Name = "ground",
        BelowElevationDeg = 0,
        MaxDb = -28,
    };

    [Theory]
    [InlineData("pencil", 128)]
    [InlineData("pencil", 512)]
    [InlineData("band", 256)]
    [InlineData("mode", 256)]
    [InlineData("eirp", 512)]
    [InlineData("phaseOnly", 256)]
    public void A_step_and_its_check_allocate_nothing_and_give_the_codes_of_a_fresh_solve(string kind, int vectorBits)
    {
        var zone = kind switch
        {
            "eirp" => Ground with { MaxDb = null, MaxEirpDbm = 10 },
            "phaseOnly" => Ground with { MaxDb = -16 },
            _ => Ground,
        };
        var beam = kind switch
        {
            "mode" => Mode(3, 1),
            "phaseOnly" => MaxGain(0, 0) with { Kind = BeamKind.PhaseOnly },
            _ => Pencil(6),
        };
        var solver = SolverWith(zone, vectorBits);
        var solution = solver.Solve(Command(Hz, beam) with { BandwidthHz = kind == "band" ? 2e7 : null });
        var command = solution.Command with { Beams = solution.Beams };
        var steerer = solver.CreateSteerer();
        var gate = solver.GateOf(SignalPath.Transmit);
        var codes = new ChannelCodes[solver.Array.Count];
        var step = 0;
        Aim AimNow() => Aim.FromAzimuthElevation(47 * step, 40 + (13 * step % 50));
        void Step()
        {
            step++;
            steerer.Steer(command, Hz, AimNow(), codes);
            gate.Check(codes, ZoneGate.BandOf(command, Hz), [], CancellationToken.None);
        }

        var plans = solver.PlansMade;
        Assert.Equal(0, Allocations.Steady(Step));
        Assert.Equal(plans, solver.PlansMade);
        Assert.Equal(SolverWith(zone, vectorBits).Solve(command with { Beams = [AimNow().Turn(beam)] }).Codes, codes);
    }

    [Fact]
    public void A_hop_among_prepared_frequencies_allocates_nothing()
    {
        var solver = SolverWith(Ground, vectorBits: 256);
        var command = Command(Hz, MaxGain(30, 0));
        var steerer = solver.CreateSteerer();
        var codes = new ChannelCodes[solver.Array.Count];
        var step = 0;
        Assert.Equal(0, Allocations.Steady(() => steerer.Steer(command, step++ % 2 == 0 ? Hz : 1.9e9, null, codes)));
    }

    /// <summary>An untapered pencil has lobes over this limit all round, so it is damped as a whole.</summary>
    [Theory]
    [InlineData(5, 0)]
    [InlineData(40, 0)]
    [InlineData(50, 0.2)]
    public void A_beam_that_is_too_high_everywhere_keeps_its_directivity_its_field_and_its_null(double thetaDeg, double mostLossDb)
    {
        var held = SolverWith(Ground with { MaxDb = -32 }, vectorBits: 256);
        var command = Command(Hz, Pencil(6, thetaDeg, 20)) with { Nulls = [new PatternNull { ThetaDeg = 60, PhiDeg = 200 }] };
        var beam = held.Solve(command);
        var free = held.WithKeepOut([]).Solve(command);
        var atAim = free.IdealField().At(free.Aims[0]);

        Assert.InRange(beam.ZoneLevels()[0].MarginDb, 0, 6);
        Assert.InRange(beam.ZoneCost()!.DirectivityDb, -1, mostLossDb + 0.1);
        AssertNear(atAim, beam.IdealField().At(beam.Aims[0]), 0.01 * atAim.Magnitude);
        Assert.InRange(Db((beam.Field().At(Direction.FromAngles(60, 200)) / atAim).Magnitude), -200, -60);
    }

    [Fact]
    public void The_gate_passes_just_the_frames_whose_full_sums_leave_a_margin()
    {
        var solver = SolverWith(Ground, vectorBits: 256);
        var gate = solver.GateOf(SignalPath.Transmit);
        var band = new FrequencyBand(Hz, Hz);
        var random = new Random(1);
        var beam = solver.Solve(Command(Hz, MaxGain(50, 20)));
        var passed = 0;
        for (var trial = 0; trial < 200; trial++)
        {
            ChannelCodes[] codes = [.. beam.Codes];
            for (var change = 0; change < trial / 4; change++)
            {
                var element = random.Next(codes.Length);
                codes[element] = codes[element] with { PhaseCode = (codes[element].PhaseCode + random.Next(250, 263)) % 256 };
            }

            var hasMargin = gate.Levels(codes, band, beam.Aims, CancellationToken.None)[0].MarginDb >= 0;
            Assert.Equal(hasMargin, gate.Breach(codes, band, beam.Aims, CancellationToken.None) is null);
            passed += hasMargin ? 1 : 0;
        }

        Assert.InRange(passed, 10, 190);
    }

    [Fact]
    public void A_pass_is_remembered_for_its_own_gate_and_band_alone()
    {
        var solver = SolverWith(Ground, vectorBits: 256);
        var beam = solver.Solve(Command(Hz, MaxGain(55, 20)));
        ZoneLevel? Breach(BeamSolver judge, double hz) =>
            judge.GateOf(SignalPath.Transmit).Breach(beam.Codes.AsSpan(), new FrequencyBand(hz, hz), [], CancellationToken.None);

        Assert.Null(Breach(solver, Hz));
        Assert.NotNull(Breach(solver, 1.5e9));
        Assert.NotNull(Breach(SolverWith(Ground with { MaxDb = -40 }, vectorBits: 256), Hz));
    }

    [Fact]
    public void Preparing_plans_the_zones_at_each_frequency()
    {
        var solver = SolverWith(Ground, vectorBits: 256);
        var command = Command(Hz, MaxGain(0, 0));
        solver.Prepare(command, [1.9e9, Hz], TestContext.Current.CancellationToken);
        Assert.Equal(2, solver.GateOf(SignalPath.Transmit).FieldsMade);

        var plans = solver.PlansMade;
        solver.CreateSteerer().Steer(command, 1.9e9, Aim.FromAzimuthElevation(10, 35), new ChannelCodes[92]);
        Assert.Equal(plans, solver.PlansMade);
    }

    private static BeamSolver SolverWith(KeepOutZone zone, int vectorBits)
    {
        var array = new AntennaArray(LabArray.Layout)
        {
            Element = ElementPattern.Patch(PatchPolarization.Rhcp),
            Disabled = [18, 61],
            KeepOut = [zone],
            Rf = new RfChain { ElementPowerDbm = 10, ElementGainDbi = 1 },
        };
        var channel = IdealChannel(256) with { Calibration = new ChannelCalibration([(Hz, 0, 0)]) { Uncertainty = 0.01 } };
        return new BeamSolver(array, Enumerable.Repeat(channel, array.Count)) { VectorBits = vectorBits };
    }
}
