using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Synthesis;

/// <summary>The expected levels against those of many arrays whose errors are drawn at random.</summary>
public sealed class ExpectationTests
{
    private const double FrequencyHz = 2e9;

    private static readonly Direction NullAt = Direction.FromAngles(110, 70);

    private readonly Random _random = new(7);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(10, 1)]
    public void The_size_of_a_field_with_an_error_has_its_quantiles(double known, double error)
    {
        var sizes = Enumerable.Range(0, 20_000).Select(_ => (known + Noise(error)).Magnitude).Order().ToArray();
        foreach (var share in new[] { 0.5, 0.9, 0.99 })
        {
            var drawn = sizes[(int)(share * sizes.Length)];
            Assert.InRange(Rice.Quantile(share, known, error) / drawn, 0.97, 1.03);
            Assert.InRange(Rice.Tail(drawn, known, error) / (1 - share), 0.8, 1.2);
        }
    }

    [Theory]
    [InlineData(0.03, 0, 0, 0.02, 0, 1)]
    [InlineData(0, 0.02, 0, 0, 0, 1)]
    [InlineData(0.01, 0.005, 0.3, 0.005, 0, 1.5)]
    [InlineData(0.05, 0, 0, 0, 20, 1.5)]
    public void A_null_is_as_deep_as_expected(
        double pattern,
        double floor,
        double pointingDeg,
        double chip,
        double widthDeg,
        double withinDb
    )
    {
        var wanted = new PatternNull
        {
            ThetaDeg = NullAt.ThetaDeg,
            PhiDeg = NullAt.PhiDeg,
            WidthDeg = widthDeg,
        };
        var beam = Known(LabArray, new Accuracy(48, pattern, floor, pointingDeg, chip))
            .Solve(Command(FrequencyHz, MaxGain(60, 30)) with { Nulls = [wanted] });
        var peak = beam.Aims[0];
        Direction[] sector =
        [
            NullAt,
            .. Enumerable.Range(0, widthDeg > 0 ? 12 : 0).Select(index => NullAt.Moved(widthDeg / 2, 30 * index)),
        ];
        var drives = new BeamSolver(LabArray).DrivesOf(beam.Codes, FrequencyHz);
        var peakField = LabArray.Response(peak, FrequencyHz).Apply(drives).Magnitude;

        double Trial()
        {
            var real = Array.ConvertAll(drives, drive => drive * (1 + Noise(pattern)) * (1 + Noise(chip)));

            // A raised cosine's peak is 2.
            var stray = drives.Aggregate(Complex.Zero, (sum, drive) => sum + (drive * Noise(2 * floor)));
            var miss = Noise(pointingDeg);
            var directions = sector.Select(direction => direction.Moved(miss.Magnitude, double.RadiansToDegrees(miss.Phase)));
            return 20 * Math.Log10(directions.Max(at => (LabArray.Response(at, FrequencyHz).Apply(real) + stray).Magnitude) / peakField);
        }

        Agree(beam.Expected(peak).Nulls(beam.NullDepthsDb(peak))[0], 600, Trial, withinDb);
    }

    [Theory]
    [InlineData(3, 0.15, 5, 0.01)]
    [InlineData(3, 0.15, 5, 0.05)]
    [InlineData(3, 0.15, 5, 0.2)]
    [InlineData(3, 0.15, null, 0.15)]
    [InlineData(5, 0.25, 9, 0.15)]
    public void The_highest_sidelobe_is_as_high_as_expected(int subdivisions, double radiusM, int? order, double error)
    {
        var array = new AntennaArray(subdivisions, radiusM);
        var shape = order is null ? MaxGain(60, 30) : Pencil(order) with { Taper = Taper.Chebyshev, SidelobeDb = -30 };
        var beam = Known(array, new Accuracy(48, error, 0, 0, 0)).Solve(Command(FrequencyHz, shape));
        var drives = new BeamSolver(array).DrivesOf(beam.Codes, FrequencyHz);
        var field = beam.Field();
        var figures = field.Figures(beam.Aims);

        double Trial() =>
            beam.FieldOf(drives.Select(drive => drive * (1 + Noise(error))), FrequencyHz).Figures(beam.Aims).SidelobeDb!.Value;

        Agree(beam.Expected(figures.Peak).Sidelobe(field, figures)!.Value, 100, Trial, withinDb: 1);
    }

    [Fact]
    public void An_accuracy_counts_only_for_what_was_measured()
    {
        var scope = new CalibrationScope(new FrequencyBand(FrequencyHz, FrequencyHz), SignalPath.Transmit, [Polarization.Theta], []);
        var (surveyedDb, basis) = Expect(scope);
        Assert.InRange(surveyedDb, -75, -55);
        Assert.Contains("48 directions", basis);
        Assert.Contains("The other path was measured", Expect(scope with { Path = SignalPath.Receive }).Basis);
        Assert.Equal(surveyedDb, Expect(scope with { Polarizations = [Polarization.Rhcp, Polarization.Lhcp] }).DepthDb);
        foreach (
            var (other, cause) in new[]
            {
                (scope with { Band = new FrequencyBand(1.8e9, 1.9e9) }, "frequency"),
                (scope with { Polarizations = [Polarization.Phi] }, "polarisation"),
                (scope with { Changes = ["Other coupling."] }, "has changed"),
            }
        )
        {
            var doubted = Expect(other);
            Assert.InRange(doubted.DepthDb, surveyedDb + 15, -20);
            Assert.Contains(cause, doubted.Basis);
        }

        static (double DepthDb, string Basis) Expect(CalibrationScope within)
        {
            var solver = Known(LabArray, new Accuracy(48, 0.005, 0.001, 0.01, 0.003)).WithScope(within);
            var beam = solver.Solve(
                Command(FrequencyHz, MaxGain(60, 30)) with
                {
                    Nulls = [new PatternNull { ThetaDeg = 110, PhiDeg = 70 }],
                }
            );
            var expectation = beam.Expected(beam.Aims[0]);
            return (expectation.Nulls(beam.NullDepthsDb(beam.Aims[0]))[0].MedianDb, expectation.Basis);
        }
    }

    private static BeamSolver Known(AntennaArray array, Accuracy accuracy)
    {
        var exact = new ChannelCalibration([(FrequencyHz, 0, 0)]);
        return new BeamSolver(array, new BeamSolver(array).Channels.Select(channel => channel with { Calibration = exact }))
        {
            Accuracy = accuracy,
        };
    }

    private static void Agree(ExpectedLevel expected, int trials, Func<double> trialDb, double withinDb)
    {
        var levelsDb = Enumerable.Range(0, trials).Select(_ => trialDb()).Order().ToArray();
        var (medianDb, p90Db) = (levelsDb[trials / 2], levelsDb[trials * 9 / 10]);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"expected {expected.MedianDb:0.00} and {expected.P90Db:0.00} dB; drawn {medianDb:0.00} and {p90Db:0.00} dB"
        );
        Assert.Equal(medianDb, expected.MedianDb, withinDb);
        Assert.Equal(p90Db, expected.P90Db, withinDb);
    }

    private Complex Noise(double rms) =>
        Complex.FromPolarCoordinates(rms * Math.Sqrt(-Math.Log(1 - _random.NextDouble())), Math.Tau * _random.NextDouble());
}
