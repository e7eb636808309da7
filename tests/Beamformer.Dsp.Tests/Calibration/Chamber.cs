using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Calibration;

/// <summary>The lab sphere with unknown channels, worked out here from first principles and not by the product's own response.</summary>
internal sealed class Chamber
{
    private readonly Random _random;
    private readonly (double GainDb, double PhaseRad, double DelayS)[] _errors;

    public Chamber(int seed, double delaySpreadS = 0)
    {
        _random = new Random(seed);
        _errors =
        [
            .. Enumerable.Range(0, 92).Select(_ => (Gaussian().Real, Math.Tau * _random.NextDouble(), delaySpreadS * _random.NextDouble())),
        ];
    }

    public static BeamSolver Solver { get; } = new(LabArray);

    /// <summary>Relative to one element seen from its side. 0.2 is 20 dB under one that faces the probe.</summary>
    public double Noise { get; init; } = 0.2;

    public int[] Dead { get; init; } = [];

    public int Sign { get; init; } = -1;

    public Func<int, ChannelCodes, ChannelCodes> Sticking { get; init; } = (_, codes) => codes;

    public int Readings { get; private set; }

    public Complex GainOf(int element, double frequencyHz) =>
        Dead.Contains(element)
            ? 0
            : Complex.FromPolarCoordinates(
                Math.Pow(10, _errors[element].GainDb / 20),
                _errors[element].PhaseRad - (Math.Tau * frequencyHz * _errors[element].DelayS)
            );

    public Complex DriveOf(int element, ChannelCodes sent, double frequencyHz) =>
        Sticking(element, sent) is var codes
            ? GainOf(element, frequencyHz)
                * Complex.FromPolarCoordinates(Math.Pow(10, -0.25 * codes.AttenuationCode / 20), Sign * Math.Tau * codes.PhaseCode / 256)
            : 0;

    public CalibrationResult Calibrate(
        CalibrationMethod method = default,
        double[]? frequenciesHz = null,
        double? distanceM = null,
        int positions = 4
    ) =>
        Calibrator.Solve([
            .. ProbePosition
                .Suggest(LabArray, 2e9, [], positions)
                .Select(probe =>
                    Measure(
                        new CalibrationPlan(
                            Solver,
                            new CalibrationSettings
                            {
                                Probe = probe with { DistanceM = distanceM },
                                FrequenciesHz = frequenciesHz ?? [2e9],
                                Method = method,
                            }
                        )
                    )
                ),
        ]);

    /// <summary>The RMS errors, but for what all channels share.</summary>
    public (double Deg, double Db) ErrorOf(CalibrationResult result, double frequencyHz = 2e9)
    {
        var ratios = result
            .ToChannels()
            .Index()
            .Where(entry => !Dead.Contains(entry.Index))
            .Select(entry => entry.Item.GainAt(frequencyHz) / GainOf(entry.Index, frequencyHz))
            .ToArray();
        var mean = ratios.Aggregate(Complex.Add) / ratios.Length;
        return (
            Math.Sqrt(ratios.Average(ratio => Math.Pow(double.RadiansToDegrees((ratio / mean).Phase), 2))),
            Math.Sqrt(ratios.Average(ratio => Math.Pow(Db((ratio / mean).Magnitude), 2)))
        );
    }

    private Complex Gaussian() =>
        Complex.FromPolarCoordinates(Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())), Math.Tau * _random.NextDouble());

    private (CalibrationPlan, IReadOnlyList<Complex>) Measure(CalibrationPlan plan)
    {
        var rangeM = plan.Settings.Probe.DistanceM ?? 1e6;
        var probe = rangeM * Direction.FromAngles(plan.Settings.Probe.ThetaDeg, plan.Settings.Probe.PhiDeg).Unit;
        var (gain, leakage) = (
            Complex.FromPolarCoordinates(1e-3 * (0.5 + _random.NextDouble()), Math.Tau * _random.NextDouble()),
            3 * Gaussian()
        );
        Readings += plan.Count;
        return (
            plan,
            [
                .. Enumerable
                    .Range(0, plan.Count)
                    .Select(reading =>
                    {
                        var frequencyHz = plan.FrequencyHzOf(reading);
                        var field = plan.CodesOf(reading)
                            .Select(
                                (codes, element) =>
                                    (probe - LabArray.PositionsM[element]) is var ray
                                        ? DriveOf(element, codes, frequencyHz)
                                            * Complex.FromPolarCoordinates(
                                                (1 + (ray.Dot(LabArray.PositionsM[element]) / ray.Length / 0.15)) * rangeM / ray.Length,
                                                -Math.Tau * frequencyHz / OneMetreHz * ray.Length
                                            )
                                        : 0
                            )
                            .Aggregate(Complex.Add);
                        var value = gain * (field + leakage + (Noise / Math.Sqrt(2) * Gaussian()));
                        return plan.Settings.Method == CalibrationMethod.PowerOnly ? value.Magnitude : value;
                    }),
            ]
        );
    }
}
