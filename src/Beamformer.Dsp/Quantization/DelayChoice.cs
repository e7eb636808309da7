using System.Collections.Immutable;
using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>
/// A delay line reaches one phase with several states, a period apart. Only the one with the weight's own group delay keeps it across a
/// band.
/// </summary>
internal static class DelayChoice
{
    // Weaker weights may turn quickly with frequency, and do not get a say in where the lines' range is centred.
    private const double StrongWeight = 0.2;

    /// <summary>The delay that each element's line should have, from its weights at two close frequencies, and the range left over.</summary>
    public static double[] WantedDelaysS(
        ImmutableArray<Channel> channels,
        Complex[] weights,
        Complex[] higherWeights,
        double stepHz,
        out double spareS
    )
    {
        var delaysS = weights
            .Zip(higherWeights, (weight, higher) => weight == 0 ? 0 : -(higher / weight).Phase / (Math.Tau * stepHz))
            .ToArray();
        var threshold = StrongWeight * weights.Max(Complex.Abs);
        var strong = delaysS.Where((_, element) => weights[element].Magnitude >= threshold).ToArray();
        var rangeS = channels.Select(channel => (channel.Phase.Count - 1) * channel.Phase.DelayPerStateS).MinBy(Math.Abs);
        spareS = Math.Abs(rangeS) - (strong.Max() - strong.Min());
        return Array.ConvertAll(delaysS, delayS => delayS + ((rangeS - strong.Max() - strong.Min()) / 2));
    }

    /// <summary>Of the states within half a period of the wanted delay, the one nearest in phase.</summary>
    public static int State(StateTable line, double delayS, double phaseRad, double frequencyHz)
    {
        var perPeriod = Math.Min(line.Count, (int)Math.Ceiling(1 / (frequencyHz * Math.Abs(line.DelayPerStateS))));
        var first = (int)Math.Clamp(Math.Round((delayS / line.DelayPerStateS) - (perPeriod / 2.0)), 0, line.Count - perPeriod);
        return Enumerable
            .Range(first, perPeriod)
            .MinBy(state => Math.Abs(Math.IEEERemainder(line.Response(state, frequencyHz).Phase - phaseRad, Math.Tau)));
    }
}
