using System.Numerics;

namespace Beamformer.Host.Control.Scans;

/// <summary>
/// Counts lateness in fixed memory: to the microsecond up to 256 µs, and to under 1 % beyond. One thread adds, and any may read.
/// </summary>
internal sealed class LatenessHistogram
{
    private const int FineBits = 7;
    private const int Octaves = 40;

    private readonly long[] _counts = new long[(Octaves + 1) << FineBits];

    public double MaxUs { get; private set; }

    public void Add(double latenessUs)
    {
        var whole = (ulong)Math.Clamp(latenessUs, 0, 1L << Octaves);
        var shift = Math.Max(0, BitOperations.Log2(whole) - FineBits);
        MaxUs = Math.Max(MaxUs, latenessUs);
        _counts[(shift << FineBits) + (int)(whole >> shift)]++;
    }

    /// <summary>What this fraction of the steps did not exceed. It errs upwards, and is 0 while there are none.</summary>
    public double QuantileUs(double fraction)
    {
        var wanted = Math.Ceiling(fraction * _counts.Sum());
        var bucket = 0;
        for (var seen = _counts[0]; seen < wanted; seen += _counts[bucket])
        {
            bucket++;
        }

        var shift = Math.Max(0, (bucket >> FineBits) - 1);
        return Math.Min(MaxUs, (long)(bucket - (shift << FineBits) + 1) << shift);
    }
}
