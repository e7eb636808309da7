using System.Diagnostics;

namespace Beamformer.Host.Control.Scans;

/// <summary>The trigger's edges that still wait for their step. Any thread may add one, and one thread takes them.</summary>
internal sealed class TriggerEdges
{
    public const int Capacity = 4096;

    private readonly Lock _gate = new();
    private readonly Queue<long> _times = new(Capacity);
    private long _opensAt = long.MaxValue;
    private volatile bool _hasOverrun;

    /// <summary>An edge was lost, so the steps would no longer match the instrument's count.</summary>
    public bool HasOverrun => _hasOverrun;

    /// <summary>Edges count from this timestamp on.</summary>
    public void Open(long timestamp) => Volatile.Write(ref _opensAt, timestamp);

    public void Add()
    {
        var now = Stopwatch.GetTimestamp();
        lock (_gate)
        {
            _hasOverrun |= _times.Count == Capacity;
            if (now >= Volatile.Read(ref _opensAt) && !_hasOverrun)
            {
                _times.Enqueue(now);
            }
        }
    }

    public bool TryTake(out long timestamp)
    {
        lock (_gate)
        {
            return _times.TryDequeue(out timestamp);
        }
    }
}
