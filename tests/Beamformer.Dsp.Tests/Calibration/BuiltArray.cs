using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Calibration;

/// <summary>
/// 42 elements as a lab might build them, by laws that the solver does not have: narrow oval patterns with a back lobe, coupling by a
/// slow wave, cables of any length, and chips that err. The probe is 1.5° from where it is said to be, and one wall reflects.
/// </summary>
internal sealed class BuiltArray
{
    public const int Count = 42;

    private const double RangeM = 2;
    private const double FarM = 1e6;

    private readonly Random _random;
    private readonly Complex[] _gains;
    private readonly double[] _delaysS;
    private readonly double[][] _bitErrorsRad;
    private readonly Vector3D[] _placesM;

    public BuiltArray(int seed)
    {
        _random = new Random(seed);
        _gains = ForEach(_ => Complex.FromPolarCoordinates(1 + (0.1 * Gaussian().Real), Math.Tau * _random.NextDouble()));
        _delaysS = ForEach(_ => 1e-9 * _random.NextDouble());
        _bitErrorsRad = ForEach(_ => Enumerable.Range(0, 8).Select(bit => (0.006 * bit) + (0.01 * Gaussian().Real)).ToArray());
        _placesM = ForEach(element =>
            Solver.Array.PositionsM[element] + (7e-4 * new Vector3D(Gaussian().Real, Gaussian().Real, Gaussian().Real))
        );
    }

    public static BeamSolver Solver { get; } = new(new AntennaArray(2, 0.11));

    /// <summary>By channel, where that is not its own.</summary>
    public Dictionary<int, int> AntennaOf { get; init; } = [];

    /// <summary>Relative to one element that faces the probe.</summary>
    public double Noise { get; init; } = 0.01;

    /// <summary>One whose connector is loose, so that its phase differs at every placing.</summary>
    public int? Loose { get; init; }

    /// <summary>The nearest that a survey's positioner gets to a direction, if it has limits.</summary>
    public Func<Direction, SurveyPlacing>? Reach { get; init; }

    /// <summary>The strength of a second echo, from a wall straight behind the array.</summary>
    public double RearEcho { get; init; }

    public int[] Dead { get; init; } = [];

    public Func<int, ChannelCodes, ChannelCodes> Sticking { get; init; } = (_, codes) => codes;

    /// <summary>Where the probe is really put, when it is told to go somewhere.</summary>
    public Func<Direction, Direction> Placing { get; init; } = direction => direction;

    public CalibrationResult FromFourPositions(CalibrationMethod method = default) =>
        Calibrator.Solve([
            .. ProbePosition
                .Suggest(Solver.Array, 2e9, [], 4)
                .Select(probe =>
                {
                    var settings = new CalibrationSettings
                    {
                        Probe = probe with { DistanceM = RangeM },
                        FrequenciesHz = [2e9],
                        Method = method,
                    };
                    var plan = new CalibrationPlan(Solver, settings);
                    var paths = PathsToProbe(Direction.FromAngles(probe.ThetaDeg, probe.PhiDeg), 2e9);
                    var readings = Enumerable.Range(0, plan.Count).Select(reading => Read(plan.CodesOf(reading), paths, 2e9));
                    IReadOnlyList<Complex> taken =
                    [
                        .. readings.Select(value => method == CalibrationMethod.PowerOnly ? value.Magnitude : value),
                    ];
                    return (plan, taken);
                }),
        ]);

    public CalibrationResult Survey(int budget, double[] frequenciesHz, params int[] disabled)
    {
        var settings = new SurveySettings
        {
            FrequenciesHz = frequenciesHz,
            DistanceM = RangeM,
            Disabled = disabled,
        };
        var plan = SurveyPlan.Design(Solver, settings, new SurveyLimits { Budget = budget, Nearest = Reach });
        Assert.InRange(plan.Count, 0.95 * budget, budget);
        var blocks = Enumerable
            .Range(0, plan.Count)
            .GroupBy(reading => (Placing: plan.PlacingOf(reading), Hz: plan.FrequencyHzOf(reading)));
        var readings = blocks.SelectMany(block =>
        {
            var placing = plan.Settings.Placings[block.Key.Placing];
            var paths = PathsToProbe(Direction.FromAngles(placing.ThetaDeg, placing.PhiDeg), block.Key.Hz);
            return block.Select(reading => Read(plan.CodesOf(reading), paths, block.Key.Hz));
        });
        return Surveyor.Solve(plan, [.. readings]);
    }

    /// <summary>The medians over 40 nulls, each beside a beam of the most gain.</summary>
    public (double TrueDb, double ClaimedDb) NullsOf(BeamSolver solver, double frequencyHz = 2e9)
    {
        var dice = new Random(1);
        var depths = Enumerable
            .Range(0, 40)
            .Select(_ =>
            {
                var aim = Direction.FromAngles(double.RadiansToDegrees(Math.Acos((2 * dice.NextDouble()) - 1)), 360 * dice.NextDouble());
                var towards = aim.Moved(60 + (100 * dice.NextDouble()), 360 * dice.NextDouble());
                var command = Command(
                    frequencyHz,
                    new Beam
                    {
                        Kind = BeamKind.MaxGain,
                        ThetaDeg = aim.ThetaDeg,
                        PhiDeg = aim.PhiDeg,
                    }
                );
                var beam = solver.Solve(
                    command with
                    {
                        Nulls = [new PatternNull { ThetaDeg = towards.ThetaDeg, PhiDeg = towards.PhiDeg }],
                    }
                );
                double LevelDb(Direction direction) =>
                    Db(Sum(beam.Codes, Paths(FarM * direction.Unit, frequencyHz), frequencyHz).Magnitude);
                return (True: LevelDb(towards) - LevelDb(aim), Claimed: beam.Expected(aim).Nulls(beam.NullDepthsDb(aim))[0].MedianDb);
            })
            .ToArray();
        var medians = (
            depths.Select(depth => depth.True).Order().ElementAt(20),
            depths.Select(depth => depth.Claimed).Order().ElementAt(20)
        );
        TestContext.Current.TestOutputHelper!.WriteLine($"True and claimed nulls at {frequencyHz} Hz: {medians}");
        return medians;
    }

    private static T[] ForEach<T>(Func<int, T> valueOf) => [.. Enumerable.Range(0, Count).Select(valueOf)];

    private static double RadPerM(double frequencyHz) => Math.Tau * frequencyHz / OneMetreHz;

    private static Complex PatternOf(int antenna, Vector3D ray)
    {
        var boresight = Direction.Along(Solver.Array.PositionsM[antenna]);
        var cosine = ray.Dot(boresight.Unit);
        var oval = 1 + (0.1 * (Math.Pow(ray.Dot(boresight.Moved(90, 0).Unit), 2) - Math.Pow(ray.Dot(boresight.Moved(90, 90).Unit), 2)));
        var front = Math.Pow((1 + cosine) / 2, 1.7) * oval * Complex.FromPolarCoordinates(1, 0.4 * cosine);
        return front + Complex.FromPolarCoordinates(0.03 * (1 - cosine), 3 * Math.Acos(Math.Clamp(cosine, -1, 1)));
    }

    private Complex[] PathsToProbe(Direction told, double frequencyHz)
    {
        var probe = Placing(told);
        var direct = Paths(RangeM * probe.Moved(1.5, 30).Unit, frequencyHz);
        var echo = Paths(1.5 * RangeM * probe.Moved(55, 100).Unit, frequencyHz);
        var rear = Paths(-2.6 * RangeM * probe.Moved(1.5, 30).Unit, frequencyHz);
        if (Loose is { } loose)
        {
            direct[loose] *= Complex.FromPolarCoordinates(1, 0.8 * Gaussian().Real);
        }

        return [.. direct.Select((path, channel) => path + (0.025 * echo[channel]) + (RearEcho * rear[channel]))];
    }

    /// <summary>By channel.</summary>
    private Complex[] Paths(Vector3D pointM, double frequencyHz)
    {
        var radPerM = RadPerM(frequencyHz);
        var alone = ForEach(antenna =>
        {
            var ray = pointM - _placesM[antenna];
            return PatternOf(antenna, 1 / ray.Length * ray)
                * Complex.FromPolarCoordinates(pointM.Length / ray.Length, -radPerM * (ray.Length - pointM.Length));
        });
        Complex Coupling(int antenna, int other) =>
            (_placesM[antenna] - _placesM[other]).Length is var apartM and > 0
                ? Complex.FromPolarCoordinates(0.25 * Math.Exp(-apartM / 0.05), 1 - (1.2 * radPerM * apartM))
                : 1;
        return ForEach(channel =>
            alone.Select((field, other) => field * Coupling(AntennaOf.GetValueOrDefault(channel, channel), other)).Aggregate(Complex.Add)
        );
    }

    private Complex Read(ChannelCodes[] codes, Complex[] paths, double frequencyHz) =>
        1e-3 * (Sum(codes, paths, frequencyHz) + 0.02 + (Noise * Gaussian()));

    private Complex Sum(IReadOnlyList<ChannelCodes> codes, Complex[] paths, double frequencyHz) =>
        paths
            .Select((path, channel) => Dead.Contains(channel) ? 0 : path * DriveOf(channel, Sticking(channel, codes[channel]), frequencyHz))
            .Aggregate(Complex.Add);

    private Complex DriveOf(int channel, ChannelCodes codes, double frequencyHz)
    {
        var lossDb = codes.AttenuationCode / 4.0;
        var errorRad = _bitErrorsRad[channel].Where((_, bit) => ((codes.PhaseCode >> bit) & 1) == 1).Sum() + (0.015 * lossDb);
        var phaseRad = errorRad - (Math.Tau * codes.PhaseCode / 256) - (Math.Tau * frequencyHz * _delaysS[channel]);
        return _gains[channel] * Complex.FromPolarCoordinates(Math.Pow(10, -lossDb / 20), phaseRad);
    }

    /// <summary>With a mean power of 1.</summary>
    private Complex Gaussian() =>
        Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(1 - _random.NextDouble())), Math.Tau * _random.NextDouble());
}
