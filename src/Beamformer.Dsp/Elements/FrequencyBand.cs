using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp;

/// <summary>A range of frequencies, ends included. The two may be equal.</summary>
/// <param name="MinHz">The lowest frequency.</param>
/// <param name="MaxHz">The highest frequency.</param>
public sealed record FrequencyBand(double MinHz, double MaxHz)
{
    internal double MiddleHz => (MinHz + MaxHz) / 2;

    /// <summary>Whether the frequency lies in the band.</summary>
    public bool Contains(double frequencyHz) => frequencyHz >= MinHz && frequencyHz <= MaxHz;

    /// <summary>The band as people write it: "1.7 GHz to 2.2 GHz".</summary>
    public override string ToString() =>
        MinHz == MaxHz ? FrequencyText.Format(MinHz) : $"{FrequencyText.Format(MinHz)} to {FrequencyText.Format(MaxHz)}";

    internal FrequencyBand Validated(string place)
    {
        Require.Positive(MinHz, $"{place}.minHz");
        Require.Positive(MaxHz, $"{place}.maxHz");
        Require.That(MinHz <= MaxHz, place, "minHz is above maxHz; swap them.");
        return this;
    }

    /// <summary>Evenly spaced frequencies, from one end to the other.</summary>
    internal double[] Spread(int count) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Clamp(double.Lerp(MinHz, MaxHz, i / Math.Max(1.0, count - 1)), MinHz, MaxHz))];
}
