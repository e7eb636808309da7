using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Benchmarks;

/// <summary>A sphere and its pencil, with simulated, seeded stand-ins for what a built array has: patterns, state tables and calibrations.</summary>
internal sealed class BenchArray(ArrayLayout layout, double frequencyHz, int order, int vectorBits)
{
    private const double HalfBand = 0.05;
    private const int PhaseBits = 8;
    private const int AttenuationBits = 7;
    private const double Uncertainty = 0.01;

    public ArrayLayout Layout => layout;

    public BeamCommand Pencil { get; } = new() { FrequencyHz = frequencyHz, Beams = [new Beam { Order = order }] };

    public FrequencyBand Band => new((1 - HalfBand) * frequencyHz, (1 + HalfBand) * frequencyHz);

    /// <summary>Where everything was measured. The pencil's frequency is none of them, so it is interpolated.</summary>
    private double[] MeasuredHz => Across(4);

    /// <summary>Evenly spaced, from one end of the band to the other.</summary>
    public double[] Across(int count) =>
        [.. Enumerable.Range(0, count).Select(index => double.Lerp(Band.MinHz, Band.MaxHz, index / (count - 1.0)))];

    public BeamSolver Ideal(IEnumerable<int> disabled) => new(new AntennaArray(layout).WithDisabled(disabled)) { VectorBits = vectorBits };

    public BeamSolver WithMeasuredStates() => new(new AntennaArray(layout), MeasuredChannels()) { VectorBits = vectorBits };

    /// <summary>An imported circular patch, two disabled elements, measured states, and a calibration of the gains.</summary>
    public BeamSolver Real(params KeepOutZone[] zones) => Calibrated(Gains(), zones);

    /// <summary>The same, with what a survey adds: each antenna's pattern and coupling, and each channel's own states.</summary>
    public BeamSolver Surveyed()
    {
        var random = new Random(4);
        return Calibrated(
            Gains() with
            {
                Learnt = LearntAntennas(random),
                Chips = [OwnStates(isPhase: true, PhaseBits, random), OwnStates(isPhase: false, AttenuationBits, random)],
                Accuracy = new Accuracy(
                    Directions: 80,
                    PatternError: Uncertainty,
                    FloorError: 0.001,
                    PointingErrorDeg: 0.1,
                    ChipError: 0.003
                ),
            },
            []
        );
    }

    /// <summary>Uniform, with this standard deviation.</summary>
    private static double Scatter(Random random, double deviation) => deviation * Math.Sqrt(12) * (random.NextDouble() - 0.5);

    private static Complex[] Scatter(Random random, int count, double deviation) =>
        [.. Enumerable.Range(0, count).Select(_ => new Complex(Scatter(random, deviation), Scatter(random, deviation)))];

    private static double SumOfSetBits(int state, double[] bits) => bits.Where((_, bit) => ((state >> bit) & 1) == 1).Sum();

    /// <summary>Right-hand circular on a 5° grid, with a back lobe, unequal planes, and a left hand that grows off the boresight.</summary>
    private PatternSamples PatchAt(double hz)
    {
        const double StepDeg = 5;
        var eTheta = new Complex[37, 72];
        var ePhi = new Complex[37, 72];
        for (var row = 0; row < eTheta.GetLength(0); row++)
        {
            var (sine, cosine) = Math.SinCos(double.DegreesToRadians(StepDeg * row));
            var front = (1 + cosine) / 2;
            for (var column = 0; column < eTheta.GetLength(1); column++)
            {
                var turn = Units.Phasor(0, -StepDeg * column);
                var squeeze = 1 + (0.05 * sine * sine * (turn * turn).Real);
                var rightHand = front * (0.3 + (0.7 * front)) * squeeze * Complex.FromPolarCoordinates(1, 0.3 * cosine * hz / frequencyHz);
                var leftHand = (0.1 * sine * sine) + (0.05 * (1 - front)) + (0.03 * front / (turn * turn));
                eTheta[row, column] = turn * (rightHand + leftHand);
                ePhi[row, column] = turn * -Complex.ImaginaryOne * (rightHand - leftHand);
            }
        }

        return new PatternSamples(hz, StepDeg, PhiStartDeg: 0, eTheta, ePhi);
    }

    /// <summary>Each bit is off by its own amount, the loss moves with the phase and the phase with the loss, and each state scatters.</summary>
    private IEnumerable<Channel> MeasuredChannels()
    {
        var random = new Random(2);
        double[] bitsDeg =
        [
            .. Enumerable.Range(0, PhaseBits).Select(bit => (-360.0 / (1 << (PhaseBits - bit))) + Scatter(random, 0.2 * (bit + 1))),
        ];
        double[] bitLossesDb = [.. bitsDeg.Select(_ => Scatter(random, 0.15))];
        double[] bitsDb = [.. Enumerable.Range(0, AttenuationBits).Select(bit => -0.25 * (1 << bit) * (1 + Scatter(random, 0.03)))];
        var phase = Measured(PhaseBits, state => (SumOfSetBits(state, bitLossesDb), SumOfSetBits(state, bitsDeg)));
        var attenuation = Measured(AttenuationBits, state => (SumOfSetBits(state, bitsDb), -0.4 * SumOfSetBits(state, bitsDb)));
        return Enumerable.Repeat(new Channel(phase, attenuation), layout.Count);

        StateTable Measured(int bits, Func<int, (double Db, double Deg)> law) =>
            new MeasuredStates([.. MeasuredHz], [.. Enumerable.Range(0, 1 << bits).Select(law).Select(OverFrequency)]).ToTable();

        Complex[] OverFrequency((double Db, double Deg) gain) =>
            [
                .. MeasuredHz.Select(hz =>
                    Units.Phasor(gain.Db + Scatter(random, 0.03), (gain.Deg * Math.Pow(hz / frequencyHz, 0.2)) + Scatter(random, 0.3))
                ),
            ];
    }

    private CalibrationResult Gains()
    {
        var random = new Random(3);
        var eachPart = Uncertainty / Math.Sqrt(2);
        var elements = Enumerable
            .Range(0, layout.Count)
            .Select(element =>
            {
                var gainDb = Scatter(random, 0.5);
                var cableDeg = Scatter(random, 40);
                return new ElementCalibration(
                    element,
                    [.. MeasuredHz.Select(_ => gainDb + Scatter(random, 0.05))],
                    [.. MeasuredHz.Select(hz => cableDeg * hz / frequencyHz)],
                    UncertaintyDb: eachPart * 20 / Math.Log(10),
                    UncertaintyDeg: double.RadiansToDegrees(eachPart)
                );
            });
        return new CalibrationResult(MeasuredHz, [.. elements], Findings: [], Warnings: []);
    }

    private BeamSolver Calibrated(CalibrationResult calibration, KeepOutZone[] zones)
    {
        var array = new AntennaArray(layout)
        {
            Imported = ImportedPatterns.Shared(new RadiationPattern(MeasuredHz.Select(PatchAt))),
            Disabled = [layout.Count / 5, 2 * layout.Count / 3],
            KeepOut = [.. zones],
        };
        var solver = calibration.ApplyTo(new BeamSolver(array, MeasuredChannels()));
        return new BeamSolver(solver.Array, solver.Channels)
        {
            Nominal = solver.Nominal,
            Accuracy = solver.Accuracy,
            VectorBits = vectorBits,
        };
    }

    /// <summary>Every channel reaches every antenna: its neighbours at about −20 dB, and the others less by the square of the distance.</summary>
    private LearntArray LearntAntennas(Random random)
    {
        var elements = Enumerable.Range(0, layout.Count).ToArray();
        int[][] antennas = [.. elements.Select(channel => elements.OrderBy(antenna => DistanceM(channel, antenna)).ToArray())];
        var shape = Scatter(random, LearntElements.ShapeTerms, 0.005);
        Complex[][] ripples = [.. elements.Select(_ => Scatter(random, 2 * RippleBasis.Count, 0.007))];
        return LearntArray.Of(
            antennas,
            MeasuredHz.Select(hz => new LearntElements(shape, ripples, [.. antennas.Select(row => Mixing(row, hz))]))
        );

        double DistanceM(int from, int to) => (layout.PositionsM[from] - layout.PositionsM[to]).Length;

        Complex[] Mixing(int[] row, double hz) =>
            [
                1,
                .. row[1..]
                    .Select(antenna => DistanceM(row[0], antenna))
                    .Select(distanceM =>
                        Complex.FromPolarCoordinates(
                            0.1 * Math.Pow(DistanceM(row[0], row[1]) / distanceM, 2),
                            -Math.Tau * hz * distanceM / Units.SpeedOfLightMPerS
                        )
                    ),
            ];
    }

    private LearntChips OwnStates(bool isPhase, int bits, Random random) =>
        new(
            isPhase,
            [.. Enumerable.Range(0, layout.Count)],
            PackedValues.Pack(Scatter(random, MeasuredHz.Length << bits, 0.003)),
            PackedValues.Pack(Scatter(random, MeasuredHz.Length * layout.Count * bits, 0.007))
        );
}
