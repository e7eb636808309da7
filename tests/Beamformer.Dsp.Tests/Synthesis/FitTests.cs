using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Synthesis;

public class FitTests
{
    private static readonly Direction Aimed = Direction.FromAngles(60, 30);

    private static int[] SomeOf(int count, int chosen, int seed)
    {
        var elements = Enumerable.Range(0, count).ToArray();
        new Random(seed).Shuffle(elements);
        return elements[..chosen];
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_Chebyshev_beam_keeps_its_sidelobes_with_a_tenth_of_812_elements_disabled(int seed)
    {
        var array = new AntennaArray(9, 3.33).WithDisabled(SomeOf(812, 81, seed));
        var solution = array.Solve(OneMetreHz, Pencil(14, 50 * seed, 100 * seed) with { Taper = Taper.Chebyshev });
        var figures = solution.Field().Figures(solution.Aims);
        TestContext.Current.TestOutputHelper!.WriteLine($"sidelobes {figures.SidelobeDb:0.0} dB");
        Assert.InRange(figures.SidelobeDb!.Value, -31, -26);
        Assert.InRange(figures.PointingErrorDeg!.Value, 0, 0.3);
        Assert.All(array.Disabled, element => Assert.Equal(new ChannelCodes(0, 127), solution.Codes[element]));
    }

    [Fact]
    public void In_a_large_array_the_neighbours_make_up_for_disabled_elements()
    {
        var whole = new AntennaArray(13, 4);
        var array = whole.WithDisabled([200, 201, 900]);
        var wanted = whole.Solve(OneMetreHz, Pencil(20));
        double Error(IEnumerable<Complex> weights) =>
            new Dsp.Patterns.FarField(whole, OneMetreHz, weights.Zip(wanted.Weights, Complex.Subtract)).MeanPower;

        var fitted = array.Solve(OneMetreHz, Pencil(20)).Weights;
        Assert.Equal(0, fitted[900]);
        Assert.True(Error(fitted) < 0.2 * Error(wanted.Weights.Select((weight, element) => array.Disabled.Contains(element) ? 0 : weight)));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.15)]
    public void Irregular_positions_on_or_off_a_sphere_radiate_the_wanted_pattern(double roughness)
    {
        var random = new Random(5);
        var array = new AntennaArray([
            .. new AntennaArray(4, 1).Normals.Select(normal =>
                (0.15 * (1 - (roughness * random.NextDouble()))) * normal.Moved(5, 360 * random.NextDouble()).Unit
            ),
        ]);
        var solution = array.Solve(2e9, Pencil(5));
        AssertNear(1, solution.IdealField().At(Aimed), 0.02);
        Assert.Equal(15.56, solution.Field().Figures().DirectivityDbi, 0.15);
    }

    [Fact]
    public void A_dome_steers_within_its_half_and_each_frequency_is_factorised_once()
    {
        var solver = new BeamSolver(new AntennaArray([.. new AntennaArray(5, 0.2).PositionsM.Where(position => position.Z >= 0)]));
        var factorisations = 0;
        solver.Fitting += (_, progress) => factorisations += progress.Fraction == 1 ? 1 : 0;

        // With half of the sphere missing, the best fit leans to the zenith. These errors are from the same least squares in NumPy.
        foreach (var (thetaDeg, errorDeg) in new[] { (0, 0), (20, 1.40), (40, 2.18) })
        {
            var solution = solver.Solve(Command(2e9, Pencil(7, thetaDeg)));
            Assert.Equal(errorDeg, solution.Field().Figures(solution.Aims).PointingErrorDeg!.Value, 0.1);
        }

        Assert.Equal(1, factorisations);
        AssertRefused("beams", "all zero", () => solver.Solve(Command(2e9, Pencil(3), Pencil(3) with { PhaseDeg = 180 })));
    }

    [Theory]
    [InlineData(CouplingModel.Voltage, 1)]
    [InlineData(CouplingModel.Current, -1)]
    public void Coupling_is_undone_and_its_reflections_are_reported(CouplingModel model, int sign)
    {
        var s = new Complex[92, 92];
        for (var cell = 0; cell < s.Length; cell++)
        {
            var distanceM = (LabArray.PositionsM[cell / 92] - LabArray.PositionsM[cell % 92]).Length;
            s[cell / 92, cell % 92] =
                distanceM == 0 ? 0.1
                : distanceM > 0.07 ? 0
                : Complex.FromPolarCoordinates(cell / 92 < cell % 92 ? 0.12 : 0.06, -42 * distanceM);
        }

        var solution = new AntennaArray(3, 0.15) { Coupling = new SParameters([2e9], [s]), CouplingModel = model }.Solve(2e9, Pencil(5));
        Complex[] Scattered(IList<Complex> waves) =>
            [.. Enumerable.Range(0, 92).Select(row => waves.Select((wave, column) => s[row, column] * wave).Aggregate(Complex.Add))];
        var radiated = new Dsp.Patterns.FarField(
            LabArray,
            2e9,
            solution.Weights.Zip(Scattered(solution.Weights), (wave, back) => wave + (sign * back))
        );
        AssertNear(1, radiated.At(Aimed), 0.02);
        AssertNear(radiated.At(Aimed), solution.IdealField().At(Aimed), 1e-12);
        Assert.Equal(15.56, radiated.Figures().DirectivityDbi, 0.1);
        var strongest = solution.Weights.Index().MaxBy(entry => entry.Item.Magnitude).Index;
        AssertNear(Scattered(solution.Weights)[strongest] / solution.Weights[strongest], solution.ActiveReflections()[strongest], 0.02);
    }

    [Fact]
    public void One_set_of_codes_fitted_over_a_band_is_better_at_its_edges()
    {
        var solver = new BeamSolver(new AntennaArray(5, 0.25));
        double WorstDbi(double? bandwidthHz) =>
            solver.Solve(Command(2e9, Pencil(8)) with { BandwidthHz = bandwidthHz }) is var solution
                ? new[] { 1.7e9, 2e9, 2.3e9 }.Min(hz => solution.FieldAt(hz).DirectivityDbi(Aimed))
                : 0;

        TestContext.Current.TestOutputHelper!.WriteLine($"{WorstDbi(null):0.00} dBi plain, {WorstDbi(6e8):0.00} dBi fitted");
        Assert.True(WorstDbi(6e8) > WorstDbi(null) + 0.1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Delay_lines_hold_a_beam_over_an_octave(int sign)
    {
        var solver = new BeamSolver(
            LabArray,
            Enumerable.Repeat(new Channel(StateTable.DelaySteps(256, sign * 4e-12), StateTable.LossSteps(128, 0.25)), 92)
        );
        var (narrow, wide) = (
            solver.Solve(Command(2e9, MaxGain(60, 30))),
            solver.Solve(Command(2e9, MaxGain(60, 30)) with { BandwidthHz = 1.3e9 })
        );
        Assert.All(new[] { 1.35e9, 2.65e9 }, hz => Assert.Equal(wide.Field().LevelDb(Aimed), wide.FieldAt(hz).LevelDb(Aimed), 0.05));
        Assert.Equal(narrow.Field().LevelDb(Aimed), wide.Field().LevelDb(Aimed), 0.05);
        Assert.True(narrow.FieldAt(2.65e9).LevelDb(Aimed) < wide.Field().LevelDb(Aimed) - 1);
    }
}
