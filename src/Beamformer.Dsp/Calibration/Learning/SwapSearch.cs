using System.Numerics;
using Beamformer.Dsp.Vectors;
using MathNet.Numerics.Statistics;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>
/// Finds channels whose shares follow another antenna far better than their own. A swap needs every cable of its ring to agree, so that
/// a poor model raises no alarm.
/// </summary>
/// <param name="shares">By channel and look, over the looks' gains. Null for one that is silent, which suits any antenna.</param>
/// <param name="units">By antenna and look, what a gain of 1 would give.</param>
/// <param name="channelOf">By antenna. It is changed in place.</param>
internal sealed class SwapSearch(Complex[]?[] shares, Complex[][] units, int[] channelOf)
{
    private const double LeastTypical = 1e-3;

    /// <summary>Gives the antennas whose channels have changed.</summary>
    public List<int> Run(CancellationToken cancellation)
    {
        List<int> changed = [];
        var heard = Enumerable.Range(0, units.Length).Where(antenna => shares[channelOf[antenna]] is not null).ToArray();
        var typical = Math.Max(LeastTypical, heard.Select(antenna => Misfit(channelOf[antenna], antenna)).Median());
        foreach (var antenna in heard.Cancellable(cancellation).Where(antenna => Misfit(channelOf[antenna], antenna) > 4 * typical))
        {
            var ring = RingFrom(antenna);
            int[] channels = [.. ring.Select(member => channelOf[member])];
            var before = channels.Zip(ring, Misfit).Sum();
            var after = channels.Select((channel, place) => Misfit(channel, ring[(place + 1) % ring.Count])).ToArray();
            if (ring.Count > 1 && after.Sum() < before / 3 && before - after.Sum() > 8 * typical && after.Max() < 8 * typical)
            {
                foreach (var (place, channel) in channels.Index())
                {
                    channelOf[ring[(place + 1) % ring.Count]] = channel;
                }

                changed.AddRange(ring);
            }
        }

        return changed;
    }

    /// <summary>Each antenna's channel suits the next best, and the last one's is left with the first.</summary>
    private List<int> RingFrom(int first)
    {
        List<int> ring = [first];
        while (shares[channelOf[ring[^1]]] is not null)
        {
            var next = Enumerable.Range(0, units.Length).MinBy(antenna => Misfit(channelOf[ring[^1]], antenna));
            if (ring.Contains(next))
            {
                break;
            }

            ring.Add(next);
        }

        return ring;
    }

    /// <summary>The part of the channel's power that the antenna cannot explain with any gain.</summary>
    private double Misfit(int channel, int antenna) =>
        shares[channel] is { } own
            ? 1
                - (
                    ComplexVectors.Inner(units[antenna], own).Power()
                    / ((ComplexVectors.Power(units[antenna]) * ComplexVectors.Power(own)) + double.Epsilon)
                )
            : 0;
}
