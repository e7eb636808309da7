using System.Numerics;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Samples a wanted pattern at the elements, in double precision.</summary>
internal sealed class WeightSynthesis(AntennaArray array, WantedPattern wanted, Compensation compensation)
{
    // Weights this far under their terms are the rounding noise of a cancellation.
    private const double CancellationRatio = 1e-11;

    // Mode strengths ripple with a period of π in βa.
    private const double HoldStepBetaA = 0.25;
    private const int MaxHoldSamples = 129;

    public Complex[] Weights(double frequencyHz, ModeCompensation modes)
    {
        var weights = MaxGainWeights(frequencyHz);
        var bound = wanted.MaxGainBeams.Sum(beam => beam.Amplitude.Magnitude) + wanted.DegreeBounds.Zip(modes.Gains, (t, gain) => t * gain.Magnitude).Sum();
        var byDegree = new Complex[wanted.MaxDegree + 1];
        foreach (var element in LiveElements())
        {
            wanted.ByDegree(array.Normals[element], byDegree);
            weights[element] += Dot(byDegree, modes.Gains);
        }

        Require.That(weights.Max(weight => weight.Magnitude) > Math.Max(CancellationRatio * bound, 1e-200), "beams",
            "the weights are all zero: the beams cancel, or vanish at every element; change a beam's gain, phase, direction or coefficients.");
        return weights;
    }

    /// <summary>The largest |w_i| at any frequency of a range. The samples depend on the range alone.</summary>
    public double LargestWeightOver(FrequencyBand range)
    {
        var steps = (array.BetaA(range.MaxHz) - array.BetaA(range.MinHz)) / HoldStepBetaA;
        var frequencies = range.Spread((int)Math.Min(Math.Ceiling(steps) + 1, MaxHoldSamples));
        var gains = frequencies.Select(f => new ModeCompensation(array, compensation, f, wanted.MaxDegree).Gains).ToArray();
        var maxGainWeights = wanted.MaxGainBeams.Count == 0 ? null : frequencies.Select(MaxGainWeights).ToArray();
        var byDegree = new Complex[wanted.MaxDegree + 1];
        var largest = 0.0;
        foreach (var element in LiveElements())
        {
            wanted.ByDegree(array.Normals[element], byDegree);
            for (var k = 0; k < frequencies.Length; k++)
            {
                largest = Math.Max(largest, (Dot(byDegree, gains[k]) + (maxGainWeights?[k][element] ?? 0)).Magnitude);
            }
        }

        return largest;
    }

    private static Complex Dot(Complex[] a, Complex[] b)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private IEnumerable<int> LiveElements() => Enumerable.Range(0, array.Count).Where(element => !array.Disabled.Contains(element));

    private Complex[] MaxGainWeights(double frequencyHz)
    {
        var weights = new Complex[array.Count];
        foreach (var (axis, amplitude) in wanted.MaxGainBeams)
        {
            var response = array.Response(axis, frequencyHz);
            var power = LiveElements().Sum(element => response[element].Power());
            Require.That(power > 1e-24, "beams", "no enabled element radiates towards a maxGain beam; point it elsewhere, or enable more elements.");
            foreach (var element in LiveElements())
            {
                weights[element] += array.Count / power * amplitude * Complex.Conjugate(response[element]);
            }
        }

        return weights;
    }
}
