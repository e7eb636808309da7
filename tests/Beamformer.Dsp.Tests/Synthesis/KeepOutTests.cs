using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Zones;
using MathNet.Numerics.LinearAlgebra;
using Column = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Beamformer.Dsp.Tests.Synthesis;

public sealed class KeepOutTests
{
    private const double Hz = 2e9;

    private static readonly PlainSky Sky = new(LabArray.PositionsM.Select(position => (position.X, position.Y, position.Z)), Hz, 40);

    private static readonly KeepOutZone Ground = new()
    {
        Name = "ground",
        BelowElevationDeg = 0,
        MaxDb = -30,
    };

    private static readonly KeepOutZone Office = new()
    {
        Name = "office",
        AzimuthDeg = 120,
        ElevationDeg = 10,
        WidthDeg = 30,
        MaxEirpDbm = 5,
    };

    [Theory]
    [InlineData(45, 0.4)]
    [InlineData(30, 1)]
    public void The_horizon_is_held_at_little_cost(double elevationDeg, double mostDb)
    {
        var solver = SolverWith(Ground);
        for (var azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 77)
        {
            var command = Towards(azimuthDeg, elevationDeg);
            var (free, held) = (SolverWith().Solve(command), solver.Solve(command));
            Assert.InRange(RelativeDb(LevelsOf(solver, free), point => point.ElevationDeg <= 0), -29, 0);
            var levelDb = RelativeDb(LevelsOf(solver, held), point => point.ElevationDeg <= 0);
            Assert.InRange(levelDb, -33, -30);
            Assert.Equal(levelDb, Assert.Single(held.ZoneLevels()).LevelDb, 0.4);

            var costDb = free.Field().DirectivityDbi(free.Aims[0]) - held.Field().DirectivityDbi(held.Aims[0]);
            Assert.InRange(costDb, -0.3, mostDb);
            Assert.Equal(costDb, held.ZoneCost()!.DirectivityDb, 1e-9);
            Assert.Equal(0, (held.Field().At(held.Aims[0]) / free.Field().At(free.Aims[0])).Phase, 0.01);
        }
    }

    [Fact]
    public void A_beam_that_keeps_out_already_is_left_alone()
    {
        var held = SolverWith(Ground with { MaxDb = -15 }).Solve(Towards(10, 80));
        Assert.Equal(SolverWith().Solve(Towards(10, 80)).Codes.ToArray(), held.Codes);
        Assert.Null(held.ZoneCost());
        Assert.Empty(held.Warnings);
    }

    [Fact]
    public void A_skyline_with_a_step_is_held_on_its_own_side_of_the_sky()
    {
        HorizonPoint[] skyline = [new(300, 0), new(60, 0), new(60, 35), new(110, 35), new(130, 0)];
        static bool IsUnder(SkyPoint point) =>
            point.ElevationDeg <= (point.AzimuthDeg is >= 60 and <= 130 ? Math.Min(35, 35 * (130 - point.AzimuthDeg) / 20) : 0);

        var solver = SolverWith(
            new KeepOutZone
            {
                Name = "skyline",
                Horizon = skyline,
                MaxDb = -28,
            }
        );
        Assert.InRange(RelativeDb(LevelsOf(solver, solver.Solve(Towards(80, 65))), IsUnder), -31, -28);
        Assert.InRange(RelativeDb(LevelsOf(solver, solver.Solve(Towards(280, 30))), IsUnder), -31, -28);
        AssertRefused("beams", "inside the keep-out zone \"skyline\"", () => solver.Solve(Towards(80, 30)));
    }

    [Theory]
    [InlineData(300, 50, 5, 0, 2)]
    [InlineData(120, 55, 5, 0, 6)]
    [InlineData(120, 10, 28, 13, 15)]
    public void An_absolute_limit_is_met_by_shaping_or_else_by_less_drive(
        double azimuthDeg,
        double elevationDeg,
        double maxDbm,
        double leastDb,
        double mostDb
    )
    {
        var solver = SolverWith(Office with { MaxEirpDbm = maxDbm });
        var held = solver.Solve(Towards(azimuthDeg, elevationDeg));
        var eirpDbm = 10 + 1 + Sky.HighestDb(LevelsOf(solver, held), point => point.AngleToDeg(120, 10) <= 15);
        Assert.InRange(eirpDbm, maxDbm - 3, maxDbm);
        Assert.Equal(eirpDbm, held.ZoneLevels()[0].EirpDbm!.Value, 0.4);
        Assert.InRange(held.ZoneCost()!.EirpDb, leastDb - 0.5, mostDb);
    }

    [Fact]
    public void Zones_are_held_with_nulls_disabled_elements_a_calibration_and_six_bits()
    {
        var random = new Random(5);
        var channels = Enumerable
            .Range(0, 92)
            .Select(_ =>
                IdealChannel(64) with
                {
                    Calibration = new ChannelCalibration([(Hz, random.NextDouble() - 0.5, 360 * random.NextDouble())])
                    {
                        Uncertainty = 0.01,
                    },
                }
            );
        var solver = new BeamSolver(ArrayWith(Ground, Office).WithDisabled([3, 40]), [.. channels]);
        var command = Towards(200, 50, BeamKind.Pencil) with
        {
            Nulls =
            [
                new()
                {
                    AzimuthDeg = 20,
                    ElevationDeg = 40,
                    WidthDeg = 6,
                },
            ],
        };
        var held = solver.Solve(command);
        var levels = LevelsOf(solver, held);
        Assert.InRange(RelativeDb(levels, point => point.ElevationDeg <= 0), -35, -30.5);
        Assert.InRange(11 + Sky.HighestDb(levels, point => point.AngleToDeg(120, 10) <= 15), -20, 5);
        Assert.InRange(RelativeDb(levels, point => point.AngleToDeg(20, 40) <= 3), -120, -55);
        Assert.All(solver.Array.Disabled, element => Assert.Equal(127, held.Codes[element].AttenuationCode));

        var steered = new ChannelCodes[92];
        solver.CreateSteerer().Steer(command with { Beams = held.Beams }, steered);
        Assert.Equal(held.Codes, steered);
    }

    [Fact]
    public void The_margin_for_a_calibration_keeps_real_arrays_under_the_limit()
    {
        const double Uncertainty = 0.045;
        var channel = IdealChannel(256) with { Calibration = new ChannelCalibration([(Hz, 0, 0)]) { Uncertainty = Uncertainty } };
        var careful = new BeamSolver(ArrayWith(Ground), Enumerable.Repeat(channel, 92));
        int Breaches(BeamSolver solver)
        {
            var errors = new MathNet.Numerics.Distributions.Normal(0, Uncertainty / Math.Sqrt(2), new Random(1));
            var drives = solver.DrivesOf(solver.Solve(Towards(0, 35)).Codes, Hz);
            Complex[] Built() => Array.ConvertAll(drives, drive => drive * new Complex(1 + errors.Sample(), errors.Sample()));
            return Enumerable.Range(0, 12).Count(_ => RelativeDb(Sky.LevelsDb(Built()), point => point.ElevationDeg <= 0) > -30);
        }

        Assert.InRange(Breaches(careful), 0, 1);
        Assert.InRange(Breaches(SolverWith(Ground)), 6, 12);
    }

    [Fact]
    public void A_limit_that_is_deeper_than_the_array_is_known_gets_a_warning()
    {
        Assert.Contains(SolverWith(Ground).Solve(Towards(0, 50)).Warnings, warning =>
            warning.Contains("deeper than the array is known: the real array may pass that of \"ground\"")
        );
        var surveyed = new BeamSolver(
            ArrayWith(Ground),
            Enumerable.Repeat(IdealChannel(256) with { Calibration = new ChannelCalibration([(Hz, 0, 0)]) }, 92)
        )
        {
            Accuracy = new Accuracy(48, PatternError: 0.01, FloorError: 0.002, PointingErrorDeg: 0.1, ChipError: 0.005),
        };
        Assert.Empty(surveyed.Solve(Towards(0, 50)).Warnings);

        ChannelCodes[] codes = [.. surveyed.Solve(Towards(0, 50)).Codes];
        Assert.Empty(ZoneWarnings.ForCodes(surveyed, codes, Hz, SignalPath.Transmit, CancellationToken.None));
        Assert.Single(ZoneWarnings.ForCodes(SolverWith(Ground), codes, Hz, SignalPath.Transmit, CancellationToken.None));
    }

    [Fact]
    public void A_beam_that_a_zone_bends_says_how_far()
    {
        var held = SolverWith(Ground).Solve(Towards(0, 20));
        var leanDeg = held.Field().Figures().Peak.AngleToDeg(held.Aims[0]);
        var warning = Assert.Single(held.Warnings, warning => warning.Contains("Aim farther from the keep-out zones"));
        Assert.Equal(leanDeg, double.Parse(warning.Split(' ', '°')[7], null), 1.0);
    }

    [Theory]
    [InlineData("patch")]
    [InlineData("imported")]
    [InlineData("cos^6")]
    [InlineData("dome")]
    public void Nothing_hides_between_the_gates_directions_in_either_polarisation(string name)
    {
        KeepOutZone[] zones =
        [
            Ground with
            {
                MaxDb = -27,
            },
            new()
            {
                Name = "mast",
                ThetaDeg = 50,
                PhiDeg = 200,
                WidthDeg = 20,
                MaxDb = -36,
            },
        ];
        var array = new AntennaArray(name == "dome" ? ArrayLayout.Geodesic(4, 0.2).ToDome(110) : LabArray.Layout)
        {
            KeepOut = [.. zones],
            Element =
                name == "patch" ? ElementPattern.Patch(PatchPolarization.Rhcp) : ElementNamed(name == "cos^6" ? name : "raisedCosine"),
            Imported = name == "imported" ? BuiltArrays.Imported(1, new Complex(0, -0.7)).Imported : null,
        };
        var held = array.Solve(Hz, MaxGain(40, 20));
        var field = held.Field();
        double PowerAt(Direction direction) => field.At(direction).Power() + field.CrossPolarAt(direction).Power();
        var peak = PowerAt(field.Figures().Peak);
        double HighestDb(IEnumerable<Direction> directions) => 10 * Math.Log10(directions.Max(PowerAt) / peak);
        var grid = Sky.Points.Select(point => Direction.FromAngles(90 - point.ElevationDeg, point.AzimuthDeg)).ToArray();
        Assert.InRange(HighestDb(grid.Where(direction => direction.ThetaDeg > 89.99)), -33, -27);
        Assert.InRange(HighestDb(grid.Where(direction => direction.AngleToDeg(Direction.FromAngles(50, 200)) <= 10)), -42, -36);
    }

    [Fact]
    public void The_gate_allows_for_the_step_at_an_elements_horizon()
    {
        // The second element comes into view 0.25° inside the zone's edge, and the first leaves it 0.5° later.
        Vector3D Facing(double thetaDeg) => 1e-3 * Direction.FromAngles(thetaDeg, 0).Unit;
        var array = new AntennaArray([Facing(10.75), Facing(190.25)])
        {
            Element = ElementPattern.CosinePower(0),
            Rf = new RfChain { ElementPowerDbm = 0, ElementGainDbi = 0 },
            KeepOut =
            [
                new KeepOutZone
                {
                    Name = "cone",
                    ThetaDeg = 105,
                    PhiDeg = 0,
                    WidthDeg = 10,
                    MaxEirpDbm = 4,
                },
            ],
        };
        var both = array.Response(Direction.FromAngles(100.5, 0), Hz).Aggregate(Complex.Add);
        Assert.Equal(6, Db(both.Magnitude), 0.1);
        Assert.InRange(
            new BeamSolver(array).ZoneLevelsOf(new ChannelCodes[2], Hz, SignalPath.Transmit)[0].MarginDb,
            double.NegativeInfinity,
            4 - Db(both.Magnitude)
        );
    }

    [Fact]
    public void A_signal_keeps_out_all_over_its_band()
    {
        var solver = SolverWith(Ground);
        var held = solver.Solve(Towards(0, 40) with { BandwidthHz = 2e8 });
        foreach (var hz in new[] { 1.9e9, 1.965e9, 2.1e9 })
        {
            var sky = new PlainSky(LabArray.PositionsM.Select(position => (position.X, position.Y, position.Z)), hz, 40);
            Assert.InRange(RelativeDb(sky.LevelsDb(solver.DrivesOf(held.Codes, hz)), point => point.ElevationDeg <= 0), -35, -30);
        }
    }

    [Fact]
    public void Phase_alone_holds_a_shallow_zone_and_says_when_it_cannot()
    {
        var solver = SolverWith(Ground with { MaxDb = -20 });
        var held = solver.Solve(Towards(70, 35, BeamKind.PhaseOnly));
        Assert.All(held.Codes, codes => Assert.True(codes.AttenuationCode is 0 or 127));
        Assert.InRange(RelativeDb(LevelsOf(solver, held), point => point.ElevationDeg <= 0), -24, -20);
        AssertRefused("beams", "\"ground\" cannot be held with phase alone", () =>
            SolverWith(Ground with { MaxDb = -40 }).Solve(Towards(70, 35, BeamKind.PhaseOnly))
        );
    }

    [Fact]
    public void A_pattern_with_no_aim_is_held_against_its_own_peak_and_said_to_have_changed()
    {
        var solver = SolverWith(Ground);
        var held = solver.Solve(Command(Hz, Mode(3, 1)));
        Assert.InRange(RelativeDb(LevelsOf(solver, held), point => point.ElevationDeg <= 0), -33, -30);
        Assert.Contains(held.Warnings, warning => warning.Contains("not the one that was asked for"));
    }

    [Theory]
    [InlineData(-20, "is inside the keep-out zone \"ground\"")]
    [InlineData(5, "\"ground\" to -30 dB would take over 10 dB")]
    public void A_beam_that_runs_into_a_zone_is_refused_by_its_name(double elevationDeg, string words)
    {
        var error = Assert.Throws<InvalidInputException>(() => SolverWith(Office, Ground).Solve(Towards(300, elevationDeg)));
        Assert.Contains(words, error.Message);
        Assert.Equal("ground", error.Obstacle?.Zone);
    }

    [Fact]
    public void The_zone_that_takes_the_attenuators_range_is_the_one_that_is_named()
    {
        var error = Assert.Throws<InvalidInputException>(() => SolverWith(Ground, Office with { MaxEirpDbm = 0 }).Solve(Towards(120, 28)));
        Assert.Contains("\"office\" needs this beam turned down", error.Message);
    }

    [Fact]
    public void A_zone_binds_only_the_paths_that_it_names()
    {
        var down = Towards(0, -40);
        Assert.Empty(SolverWith(Ground).Solve(down with { Path = SignalPath.Receive }).ZoneLevels());
        Assert.Empty(SolverWith(Ground with { Path = ZonePaths.Receive }).Solve(down).ZoneLevels());
        AssertRefused("beams", "ground", () =>
            SolverWith(Ground with { Path = ZonePaths.Both }).Solve(down with { Path = SignalPath.Receive })
        );
    }

    [Fact]
    public void The_gate_refuses_codes_that_drive_a_channel_which_the_calibration_could_not_measure()
    {
        var unknown = IdealChannel(256) with { Calibration = new ChannelCalibration([(Hz, 0, 0)]) { IsSilent = true } };
        var solver = new BeamSolver(ArrayWith(Ground).WithLearnt(null, [91]), [.. Enumerable.Repeat(IdealChannel(256), 91), unknown]);
        ChannelCodes[] codes = [.. solver.Solve(Towards(0, 70)).Codes];
        void Check() => solver.GateOf(SignalPath.Transmit).Check(codes, new FrequencyBand(Hz, Hz), [], CancellationToken.None);

        Check();
        codes[91] = new ChannelCodes(0, 0);
        Assert.Contains("drives element 91", Assert.Throws<InvalidInputException>(Check).Message);
    }

    [Fact]
    public void A_wrong_zone_is_refused_with_its_place()
    {
        AssertRefused("keepOut[1].name", "another zone", () => ArrayWith(Ground, Office with { Name = "Ground" }));
        AssertRefused("keepOut[0]", "one shape", () => ArrayWith(Ground with { WidthDeg = 5 }));
        AssertRefused("keepOut[0]", "needs a limit", () => ArrayWith(Ground with { MaxDb = null }));
        AssertRefused("keepOut[0].maxDb", "below 0", () => ArrayWith(Ground with { MaxDb = 30 }));
        AssertRefused("keepOut[0]", "one whole direction", () => ArrayWith(Office with { ElevationDeg = null }));
        AssertRefused("keepOut[0].widthDeg", "full width", () => ArrayWith(Office with { WidthDeg = null }));
        AssertRefused("keepOut[0].maxEirpDbm", "no EIRP", () => ArrayWith(Office with { Path = ZonePaths.Both }));
        HorizonPoint[] anticlockwise = [new(270, 5), new(180, 5), new(90, 5)];
        AssertRefused("keepOut[0].horizon[2].azimuthDeg", "clockwise", () =>
            ArrayWith(Ground with { BelowElevationDeg = null, Horizon = anticlockwise })
        );
    }

    [Fact]
    public void The_least_change_meets_the_conditions_for_an_optimum()
    {
        const int Length = 12;
        var random = new Random(3);
        var cuts = Matrix<double>.Build.Dense(30, Length, (_, column) => random.NextDouble() - (column == 0 ? 0 : 0.5));
        var bounds = Column.Build.Dense(30, _ => -random.NextDouble());
        var least = new LeastChange<double>(Length, vectorBits: 256);
        Column Excesses() => (cuts * Column.Build.Dense(least.Change.ToArray())) - bounds;
        while (Excesses().Maximum() > 1e-10)
        {
            Assert.True(least.Cut(cuts.Row(Excesses().MaximumIndex()).ToArray(), Excesses().Maximum()));
        }

        // The change is a sum of the binding normals, each with a weight against it.
        var binding = Matrix<double>.Build.DenseOfColumnVectors(cuts.EnumerateRows().Where((_, row) => Excesses()[row] > -1e-9));
        var change = Column.Build.Dense(least.Change.ToArray());
        var multipliers = binding.Svd().Solve(-change);
        Assert.InRange(binding.ColumnCount, 3, Length);
        Assert.InRange(((binding * multipliers) + change).L2Norm(), 0, 1e-9);
        Assert.All(multipliers, multiplier => Assert.True(multiplier > 0));
        Assert.False(least.Cut((-binding.Column(0)).ToArray(), 1) && least.Cut(binding.Column(0).ToArray(), 1));
    }

    private static AntennaArray ArrayWith(params KeepOutZone[] zones) =>
        new(LabArray.Layout)
        {
            KeepOut = [.. zones],
            Mounting = new Mounting { HeadingDeg = 40 },
            Rf = new RfChain { ElementPowerDbm = 10, ElementGainDbi = 1 },
        };

    private static BeamSolver SolverWith(params KeepOutZone[] zones) => new(ArrayWith(zones));

    private static BeamCommand Towards(double azimuthDeg, double elevationDeg, BeamKind kind = BeamKind.MaxGain) =>
        Command(
            Hz,
            new Beam
            {
                Kind = kind,
                AzimuthDeg = azimuthDeg,
                ElevationDeg = elevationDeg,
            }
        );

    private static double[] LevelsOf(BeamSolver solver, BeamSolution beam) => Sky.LevelsDb(solver.DrivesOf(beam.Codes, Hz));

    private static double RelativeDb(double[] levelsDb, Func<SkyPoint, bool> isInside) =>
        Sky.HighestDb(levelsDb, isInside) - levelsDb.Max();
}
