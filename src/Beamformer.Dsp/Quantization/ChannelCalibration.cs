using System.Collections.Immutable;
using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>The measured gain of all that a channel has beyond its chips' states: cables, amplifiers and the antenna.</summary>
public sealed class ChannelCalibration
{
    private readonly ImmutableArray<double> _frequenciesHz;
    private readonly (double GainDb, double PhaseDeg)[] _points;

    /// <summary>Takes points at rising frequencies, with the phase unwrapped. The array's mean gain should be about 0 dB.</summary>
    public ChannelCalibration(IEnumerable<(double FrequencyHz, double GainDb, double PhaseDeg)> points)
    {
        var all = points.ToArray();
        _frequenciesHz = [.. all.Select(point => Require.Positive(point.FrequencyHz, "frequencyHz"))];
        _points = [.. all.Select(point => (Require.InRange(point.GainDb, -40, 40, "gainDb"), Require.Finite(point.PhaseDeg, "phaseDeg")))];
        Require.That(
            all.Length > 0 && all.Zip(all.Skip(1)).All(pair => pair.First.FrequencyHz < pair.Second.FrequencyHz),
            nameof(points),
            "give at least one, at rising frequencies."
        );
    }

    /// <summary>The standard deviation of the complex gain's error, relative to the gain.</summary>
    public double Uncertainty { get; init; }

    /// <summary>Whether nothing that can be relied on comes out of it.</summary>
    internal bool IsSilent { get; init; }

    /// <summary>Whether nothing at all does. Any other silent channel leaks through its attenuator, at a phase that nobody knows.</summary>
    internal bool IsDead { get; init; }

    /// <summary>
    /// Linear in decibels and degrees between the points. Beyond them the gain stays, and the phase goes on at its mean delay.
    /// </summary>
    public Complex GainAt(double frequencyHz)
    {
        var (below, above, share) = Bracket.Of(_frequenciesHz, frequencyHz);
        var beyondHz = frequencyHz - Math.Clamp(frequencyHz, _frequenciesHz[0], _frequenciesHz[^1]);
        var degPerHz = _points.Length == 1 ? 0 : (_points[^1].PhaseDeg - _points[0].PhaseDeg) / (_frequenciesHz[^1] - _frequenciesHz[0]);
        return Units.Phasor(
            double.Lerp(_points[below].GainDb, _points[above].GainDb, share),
            double.Lerp(_points[below].PhaseDeg, _points[above].PhaseDeg, share) + (degPerHz * beyondHz)
        );
    }
}
