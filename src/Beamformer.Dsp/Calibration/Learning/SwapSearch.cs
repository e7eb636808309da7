using System.Numerics;
using Beamformer.Dsp.Vectors;
using MathNet.Numerics.Statistics;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>
/// Finds channels whose shares follow another antenna far better than their own. A swap needs every cable of its ring to agree, so that
/// a poor model raises no alarm. In a ring of antennas, each one's channel moves to the next, and the last one's to the first.
/// </summary>
internal sealed class SwapSearch
{
    private const double LeastTypical = 1e-3;

    // Few positions may see an antenna, and then the strength of a channel says more than its pattern. 6 dB counts as 1.4 % of the power.
    private const double MisfitPerNeperSquared = 0.03;

    // In units of the typical misfit.
    private const double Suspicious = 4;
    private const double Clear = 8;
    private const double CostOfACable = 2;

    private readonly Complex[]?[] _shares;
    private readonly Complex[][] _units;
    private readonly int[] _channelOf;
    private readonly int[] _heard;
    private readonly double _typicalGain;
    private readonly double _typicalMisfit;

    /// <param name="shares">By channel and look, over the looks' gains. Null for one that is silent, which suits any antenna.</param>
    /// <param name="units">By antenna and look, what a gain of 1 would give.</param>
    /// <param name="channelOf">By antenna. It is changed in place.</param>
    public SwapSearch(Complex[]?[] shares, Complex[][] units, int[] channelOf)
    {
        _shares = shares;
        _units = units;
        _channelOf = channelOf;
        _heard = [.. Enumerable.Range(0, units.Length).Where(antenna => shares[channelOf[antenna]] is not null)];
        _typicalGain = _heard.Select(antenna => Math.Sqrt(ComplexVectors.Power(shares[channelOf[antenna]]) / PowerOf(antenna))).Median();
        _typicalMisfit = Math.Max(LeastTypical, _heard.Select(PresentMisfit).Median());
    }

    /// <summary>Gives the antennas whose channels have changed.</summary>
    public List<int> Run(CancellationToken cancellation)
    {
        List<int> changed = [];
        foreach (var antenna in _heard.Cancellable(cancellation).Where(antenna => PresentMisfit(antenna) > Suspicious * _typicalMisfit))
        {
            var pairs = Enumerable.Range(0, _units.Length).Where(other => other != antenna).Select(other => new[] { antenna, other });
            if (pairs.Append(RingFrom(antenna)).Where(IsClear).MaxBy(Benefit) is not { } ring)
            {
                continue;
            }

            foreach (var (channel, next) in Moves(ring))
            {
                _channelOf[next] = channel;
            }

            changed.AddRange(ring);
        }

        return changed;
    }

    private (int Channel, int Antenna)[] Moves(int[] ring) =>
        [.. ring.Select((antenna, place) => (_channelOf[antenna], ring[(place + 1) % ring.Length]))];

    private double[] MisfitsAfter(int[] ring) => Array.ConvertAll(Moves(ring), move => Misfit(move.Channel, move.Antenna));

    private double Benefit(int[] ring) =>
        ring.Sum(PresentMisfit) - MisfitsAfter(ring).Sum() - (CostOfACable * ring.Length * _typicalMisfit);

    private bool IsClear(int[] ring)
    {
        var before = ring.Sum(PresentMisfit);
        var after = MisfitsAfter(ring);
        var isFarBetter = after.Sum() < before / 3 && before - after.Sum() > Clear * _typicalMisfit;

        // Where an antenna is hardly seen, even its own channel fits poorly, so a change that is great enough excuses some of that.
        return isFarBetter && after.Max() < Math.Max(Clear * _typicalMisfit, before / 10);
    }

    /// <summary>Follows each channel to the antenna that suits it best.</summary>
    private int[] RingFrom(int first)
    {
        List<int> ring = [first];
        while (_shares[_channelOf[ring[^1]]] is not null)
        {
            var next = Enumerable.Range(0, _units.Length).MinBy(antenna => Misfit(_channelOf[ring[^1]], antenna));
            if (ring.Contains(next))
            {
                break;
            }

            ring.Add(next);
        }

        return [.. ring];
    }

    private double PowerOf(int antenna) => ComplexVectors.Power(_units[antenna]) + double.Epsilon;

    private double PresentMisfit(int antenna) => Misfit(_channelOf[antenna], antenna);

    /// <summary>The part of the channel's power that the antenna cannot explain with any gain, and a little for an unusual gain.</summary>
    private double Misfit(int channel, int antenna)
    {
        if (_shares[channel] is not { } shares)
        {
            return 0;
        }

        var power = ComplexVectors.Power(shares);
        var explained = ComplexVectors.Inner(_units[antenna], shares).Power() / PowerOf(antenna) / power;
        var nepers = Math.Log(Math.Sqrt(power / PowerOf(antenna)) / _typicalGain);
        return 1 - explained + (MisfitPerNeperSquared * nepers * nepers);
    }
}
