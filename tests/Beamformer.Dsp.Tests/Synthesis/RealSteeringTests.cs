using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Tests.Elements;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Tests.Synthesis;

/// <summary>Every array is planned once, and then steered with no more than its buffers.</summary>
public sealed class RealSteeringTests
{
    private const double Hz = 2e9;

    private static readonly Dictionary<string, Beam[]> Shapes = new()
    {
        ["pencil"] = [Pencil(4)],
        ["maxGain"] = [MaxGain(0, 0)],
        ["two"] = [Pencil(3) with { Taper = Taper.Chebyshev, GainDb = -2, PhaseDeg = 40 }, Pencil(4, 120, 200)],
        ["difference"] = [Pencil(3) with { Kind = BeamKind.Difference, RollDeg = 25 }],
        ["mode"] = [Mode(3, -2) with { RollDeg = -70 }],
        ["mixed"] = [MaxGain(0, 0), Pencil(2, 100, 100), Mode(1, 1)],
        ["phaseOnly"] = [MaxGain(0, 0) with { Kind = BeamKind.PhaseOnly }],
    };

    [Theory]
    [InlineData("model", 128)]
    [InlineData("model coupled learnt", 256)]
    [InlineData("patch", 512)]
    [InlineData("shared", 128)]
    [InlineData("shared", 512)]
    [InlineData("shared learnt", 256)]
    [InlineData("embedded", 256)]
    [InlineData("wholePatches", 256)]
    [InlineData("largeWithHoles", 256)]
    public void A_step_gives_the_codes_of_a_fresh_solve_and_allocates_nothing(string kind, int vectorBits)
    {
        var array = ArrayOf(kind);
        var channels = MeasuredChannels(array.Count);
        var solver = new BeamSolver(array, channels) { VectorBits = vectorBits };
        var fresh = new BeamSolver(array, channels) { VectorBits = vectorBits };
        var steerer = solver.CreateSteerer();
        var codes = new ChannelCodes[array.Count];
        double[] frequenciesHz = [1.95e9, Hz];
        foreach (var (name, beams) in Shapes)
        {
            var asked = Command(Hz, beams) with { HoldLevel = name == "two" ? new FrequencyBand(1.95e9, Hz) : null };
            var solution = solver.Solve(asked);

            // Without the polarisation, the steerer has to choose as Solve does.
            var command = (name is "pencil" or "maxGain" ? asked : solution.Command) with { Beams = solution.Beams };
            solver.Prepare(command, frequenciesHz, TestContext.Current.CancellationToken);
            var step = 0;
            Aim AimNow() =>
                step % 3 == 0 ? Aim.FromAngles(step % 2 * 150, 31 * step) : Aim.FromAzimuthElevation(47 * step, 80 - (13 * step));
            void Step()
            {
                step++;
                steerer.Steer(command, frequenciesHz[step % 2], AimNow(), codes);
            }

            var plans = solver.PlansMade;
            Assert.True(Allocations.Steady(Step) == 0, name);
            for (var more = 0; more < 2; more++)
            {
                Step();
                var moved = command with { FrequencyHz = frequenciesHz[step % 2], Beams = [AimNow().Turn(beams[0]), .. beams.Skip(1)] };
                Assert.True(fresh.Solve(moved).Codes.SequenceEqual(codes), name);
            }

            Assert.Equal(plans, solver.PlansMade);
        }
    }

    /// <summary>A polarised pencil differs straight behind it, where its polarisation has no limit.</summary>
    [Theory]
    [InlineData("model", "two", Polarization.Theta, 1e-4)]
    [InlineData("model", "mode", Polarization.Theta, 1e-4)]
    [InlineData("model coupled learnt", "difference", Polarization.Theta, 1e-3)]
    [InlineData("shared", "difference", Polarization.Rhcp, 1e-3)]
    [InlineData("shared", "mode", Polarization.Phi, 1e-3)]
    [InlineData("shared", "two", Polarization.Rhcp, 0.02)]
    [InlineData("narrowPatch", "pencil", Polarization.Lhcp, 0.02)]
    [InlineData("narrowPatch", "two", Polarization.Theta, 0.02)]
    [InlineData("narrowPatch", "pencil", Polarization.Y, 0.02)]
    public void An_operator_gives_the_field_of_a_fit_to_the_beam_itself(
        string kind,
        string shape,
        Polarization polarization,
        double tolerance
    )
    {
        var array = ArrayOf(kind);
        Beam[] beams = [Aim.FromAzimuthElevation(70, -25).Turn(Shapes[shape][0]), .. Shapes[shape].Skip(1)];
        var solver = new BeamSolver(array);
        var solution = solver.Solve(Command(Hz, beams) with { Polarization = polarization });
        var wanted = new WantedPattern(solution.Beams, array.Mounting, CancellationToken.None);
        var plain = solver
            .Fits.For(new FitKey(Hz, 0, FieldFit.Regularisation), CancellationToken.None)
            .Weights(wanted, polarization, CancellationToken.None);
        double Power(IEnumerable<Complex> weights) => new Dsp.Patterns.FarField(array, Hz, weights).MeanPower;
        Assert.InRange(Math.Sqrt(Power(plain.Zip(solution.Weights, Complex.Subtract)) / Power(plain)), 0, tolerance);
    }

    [Fact]
    public void A_degree_too_high_for_an_operator_is_still_fitted()
    {
        var array = ArrayOf("shared");
        Beam Series(params ModeCoefficient[] terms) => new() { Kind = BeamKind.Coefficients, Coefficients = terms };
        var low = array.Solve(Hz, Series(new ModeCoefficient(2, 1, 1)));
        var high = array.Solve(Hz, Series(new(2, 1, 1), new(90, 0, 1e-3)));
        Assert.All(low.Weights.Zip(high.Weights), pair => AssertNear(pair.First, pair.Second, 1e-3 * low.FullDriveWeight));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-7, 1)]
    [InlineData(63, -1)]
    [InlineData(121, 7)]
    [InlineData(180, -20)]
    public void A_wigner_column_is_that_of_the_whole_matrix(double thetaDeg, int spin)
    {
        const int Degree = 60;
        var axis = Direction.FromAngles(thetaDeg, 50);
        var terms = new Complex[WignerColumn.TermsUpTo(Degree)];
        WignerColumn.Of(spin, Degree).Add(axis, 1, [.. Enumerable.Repeat(Complex.One, Degree + 1)], terms);
        var whole = new WignerD(thetaDeg, Degree);
        for (var l = Math.Abs(spin); l <= Degree; l++)
        {
            whole.AdvanceTo(l);
            for (var m = -l; m <= l; m++)
            {
                AssertNear(whole[m, spin] * Units.Phasor(0, -m * axis.PhiDeg), terms[(l * (l + 1)) + m], 1e-11);
            }
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void The_product_of_two_matrices_is_the_plain_sum(int vectorBits)
    {
        var random = new Random(1);
        ComplexMatrix Any(int rows)
        {
            var matrix = new ComplexMatrix(rows, 300, vectorBits);
            for (var cell = 0; cell < rows * 300; cell++)
            {
                matrix[cell / 300, cell % 300] = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            }

            return matrix;
        }

        var (left, right) = (Any(37), Any(70));
        var product = new ComplexMatrix(37, 70, vectorBits);
        product.AddProductWithAdjoint(left, right, lowerOnly: false, TestContext.Current.CancellationToken);
        for (var cell = 0; cell < 37 * 70; cell++)
        {
            var (row, column) = Math.DivRem(cell, 70);
            var terms = Enumerable.Range(0, 300).Select(shared => left[row, shared] * Complex.Conjugate(right[column, shared]));
            AssertNear(terms.Aggregate(Complex.Add), product[row, column], 1e-4);
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void A_packed_matrix_gives_the_plain_sum_whatever_the_sizes_of_its_columns(int vectorBits)
    {
        const int Rows = 70;
        const int Columns = 9;
        var random = new Random(1);
        var matrix = new ComplexMatrix(Rows, Columns, vectorBits);
        var vector = new Complex[Columns];

        // The last column stays empty, and the first rows hold the largest parts of either sign.
        for (var column = 0; column < Columns - 1; column++)
        {
            var size = Math.Pow(100, column - 4);
            vector[column] = Complex.FromPolarCoordinates(1 / size, column);
            for (var row = 0; row < Rows; row++)
            {
                var corner = new Complex(1 - (2 * (row & 1)), 1 - (row & 2));
                matrix[row, column] =
                    size * (row < 4 ? corner : Complex.FromPolarCoordinates(random.NextDouble(), 7 * random.NextDouble()));
            }
        }

        var product = new SplitVector(Rows);
        new PackedMatrix(matrix).Multiply(SplitVector.Of(vector), product);
        for (var row = 0; row < Rows; row++)
        {
            AssertNear(vector.Select((value, column) => matrix[row, column] * value).Aggregate(Complex.Add), product[row], 1.5e-4);
        }
    }

    [Fact]
    public void The_codes_cancel_what_disabled_elements_leak()
    {
        var array = new AntennaArray(4, 0.15).WithDisabled(Enumerable.Range(0, 16).Select(index => 10 * index));
        var solution = new BeamSolver(
            array,
            Enumerable.Repeat(new Channel(StateTable.PhaseSteps(1024, 360.0 / 1024), StateTable.LossSteps(1000, 0.04)), array.Count)
        ).Solve(Command(Hz, Mode(0, 0)));
        var codes = solution.Field();
        var ideal = solution.IdealField();
        var leak = solution.FieldOf(
            Enumerable.Range(0, array.Count).Select(element => array.Disabled.Contains(element) ? (Complex)0.01 : 0),
            Hz
        );
        var directions = GeodesicSphere.Directions(6);
        Assert.InRange(directions.Sum(at => (codes.At(at) - ideal.At(at)).Power()) / directions.Sum(at => leak.At(at).Power()), 0, 0.5);
    }

    [Fact]
    public void A_large_sphere_holds_the_level_of_its_largest_weight_in_each_direction()
    {
        var solver = new BeamSolver(new AntennaArray(7, 0.3));
        var band = new FrequencyBand(1.7e9, 2.2e9);
        foreach (var thetaDeg in new[] { 0, 4, 37, 180 })
        {
            var beam = Pencil(11, thetaDeg, 20) with { GainDb = -7 };
            var largest = band.Spread(30).Max(hz => solver.Solve(Command(hz, beam)).FullDriveWeight);
            Assert.Equal(0, Db(solver.Solve(Command(Hz, beam) with { HoldLevel = band }).FullDriveWeight / largest), 0.06);
        }
    }

    [Fact]
    public void Preparing_reports_progress_and_stops_when_it_is_cancelled()
    {
        var solver = new BeamSolver(ArrayOf("shared"));
        using var source = new CancellationTokenSource();
        var ended = new List<double>();
        solver.Fitting += (_, progress) =>
        {
            if (progress.Fraction == 1)
            {
                ended.Add(progress.FrequencyHz);
                source.Cancel();
            }
        };
        Assert.Throws<OperationCanceledException>(() => solver.Prepare(Command(Hz, Pencil(3)), [1.9e9, Hz, 2.1e9], source.Token));
        Assert.Equal([1.9e9], ended);
    }

    [Fact]
    public void Preparing_refuses_more_than_can_be_kept()
    {
        var channel = new Channel(StateTable.DelaySteps(32768, 1e-13), StateTable.LossSteps(128, 0.25));
        var solver = new BeamSolver(new AntennaArray(1, 0.05), Enumerable.Repeat(channel, 12));
        var error = Assert.Throws<InvalidInputException>(() =>
            solver.Prepare(Command(Hz, Pencil(1)), new FrequencyBand(1.9e9, 2.1e9).Spread(500), TestContext.Current.CancellationToken)
        );
        Assert.Contains("too much to keep ready", error.Message);
    }

    [Fact]
    public void Preparing_refuses_too_many_operators_before_it_makes_them()
    {
        var solver = new BeamSolver(ArrayOf("shared"));
        var error = Assert.Throws<InvalidInputException>(() =>
            solver.Prepare(Command(Hz, Pencil(3)), new FrequencyBand(1.9e9, 2.1e9).Spread(50_000), TestContext.Current.CancellationToken)
        );
        Assert.Contains("50000 frequencies", error.Message);
        Assert.InRange(solver.Fits.OperatorsMade, 2, 4);
    }

    private static AntennaArray ArrayOf(string kind) =>
        kind switch
        {
            "wholePatches" => new AntennaArray(2, 0.1) { Element = ElementPattern.Patch(PatchPolarization.Lhcp) },
            "largeWithHoles" => new AntennaArray(7, 0.3).WithDisabled([4, 5, 300]),
            _ => ResponseCases.ArrayOf(kind),
        };

    private static Channel[] MeasuredChannels(int count)
    {
        var shifter = new StateTable(64, (state, hz) => Units.Phasor(-0.1 * int.PopCount(state), -5.6 * state * hz / Hz));
        var attenuator = new StateTable(64, (state, hz) => Units.Phasor(-0.5 * state, 0.4 * state * hz / Hz));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(element => new Channel(shifter, attenuator) { Calibration = new([(Hz, Math.Sin(element), 100 * element)]) }),
        ];
    }
}
