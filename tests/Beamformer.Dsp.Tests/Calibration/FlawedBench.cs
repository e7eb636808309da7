using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Calibration;

/// <summary>
/// An array that is not what the solver thinks: its patterns are narrower, its gains are 12 % off, its chips' bits err, and its
/// attenuators turn the phase. The probe is 3 cm from where it is said to be, and the path has a gain, a drift, a leak and noise.
/// </summary>
internal sealed class FlawedBench
{
    public const double FrequencyHz = 2e9;

    private const double RadPerM = Math.Tau * FrequencyHz / 299_792_458;

    private readonly AntennaArray _array;
    private readonly Random _random;
    private readonly Complex[] _gains;
    private readonly double[][] _bitErrorsRad;
    private readonly Complex[] _towardsProbe;
    private readonly Complex _leak;
    private readonly Complex _pathGain;

    public FlawedBench(AntennaArray array, ProbePosition probe, int seed)
    {
        _array = array;
        _random = new Random(seed);
        _gains = [.. array.PositionsM.Select(_ => 1 + (0.12 * Gaussian()))];
        _bitErrorsRad =
        [
            .. array.PositionsM.Select(_ => Enumerable.Range(0, 8).Select(bit => 0.006 * (bit + 1) * Gaussian().Real).ToArray()),
        ];
        _towardsProbe = FieldsAt(Direction.FromAngles(probe.ThetaDeg + 1, probe.PhiDeg), probe.DistanceM ?? 1e5);
        _leak = 0.01 * Gaussian();
        _pathGain = Complex.FromPolarCoordinates(1e-3, seed);
    }

    /// <summary>Relative to one element that faces the probe.</summary>
    public double Noise { get; init; } = 0.003;

    public List<ChannelCodes[]> Frames { get; } = [];

    public void Kill(int element) => _gains[element] = 0;

    public Complex Read(ChannelCodes[] codes)
    {
        Frames.Add(codes);
        var drift = Complex.FromPolarCoordinates(1, 2e-4 * Frames.Count);
        return _pathGain * drift * (Sum(_towardsProbe, codes) + _leak + (Noise * Gaussian()));
    }

    public double ProbeDb(IReadOnlyList<ChannelCodes> codes, Direction aim) =>
        Db((Sum(_towardsProbe, codes) + _leak).Magnitude) - FarDb(codes, aim);

    public double FarDb(IReadOnlyList<ChannelCodes> codes, Direction towards) => Db(Sum(FieldsAt(towards, 1e5), codes).Magnitude);

    private Complex[] FieldsAt(Direction direction, double rangeM) =>
        [
            .. _array.PositionsM.Select(position =>
            {
                var ray = (rangeM * direction.Unit) - position;
                var cosine = ray.Dot(position) / (ray.Length * position.Length);
                var pattern = Math.Pow(Math.Max(0, (1 + cosine) / 2), 1.2);
                return Complex.FromPolarCoordinates(pattern * rangeM / ray.Length, -RadPerM * (ray.Length - rangeM));
            }),
        ];

    private Complex Sum(Complex[] fields, IReadOnlyList<ChannelCodes> codes) =>
        fields.Select((field, element) => field * DriveOf(element, codes[element])).Aggregate(Complex.Add);

    private Complex DriveOf(int element, ChannelCodes codes)
    {
        var lossDb = codes.AttenuationCode / 4.0;
        var errorRad = _bitErrorsRad[element].Where((_, bit) => ((codes.PhaseCode >> bit) & 1) == 1).Sum();
        var phaseRad = (-Math.Tau * codes.PhaseCode / 256) + errorRad + (0.015 * lossDb);
        return _gains[element] * Complex.FromPolarCoordinates(Math.Pow(10, -lossDb / 20), phaseRad);
    }

    /// <summary>With a mean power of 1.</summary>
    private Complex Gaussian() =>
        Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(1 - _random.NextDouble())), Math.Tau * _random.NextDouble());
}
