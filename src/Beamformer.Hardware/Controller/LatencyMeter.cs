namespace Beamformer.Hardware.Controller;

/// <summary>The median delay of the latest replies, which one lost frame or one stall does not move. Any thread may read it.</summary>
internal sealed class LatencyMeter
{
    private const int Window = 15;

    private readonly Lock _gate = new();
    private readonly TimeSpan[] _latest = new TimeSpan[Window];
    private long _count;

    /// <summary>Null before the first reply.</summary>
    public TimeSpan? Median
    {
        get
        {
            Span<TimeSpan> sorted = stackalloc TimeSpan[Window];
            lock (_gate)
            {
                _latest.CopyTo(sorted);
                sorted = sorted[..(int)Math.Min(_count, Window)];
            }

            sorted.Sort();
            return sorted.IsEmpty ? null : sorted[(sorted.Length - 1) / 2];
        }
    }

    public void Add(TimeSpan latency)
    {
        lock (_gate)
        {
            _latest[_count++ % Window] = latency;
        }
    }
}
