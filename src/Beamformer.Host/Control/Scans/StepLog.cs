namespace Beamformer.Host.Control.Scans;

/// <summary>When a step was due, handed to the links, and latched, as stopwatch timestamps, and what blocked it.</summary>
internal readonly record struct StepTimes(long DueAt, long HandedOverAt, long LatchedAt, Blockage? Blockage = null);

/// <summary>The times of the latest steps, in a ring. One thread adds, and no reader can hold it up.</summary>
internal sealed class StepLog
{
    public const int Capacity = 65_536;

    // The spare slot is the one being written.
    private readonly StepTimes[] _ring = new StepTimes[Capacity + 1];
    private long _count;

    public long Count => Volatile.Read(ref _count);

    public void Add(StepTimes times)
    {
        _ring[_count % _ring.Length] = times;
        Interlocked.Increment(ref _count);
    }

    /// <summary>What blocked a recent step, if anything did.</summary>
    public Blockage? BlockageAt(long step) => _ring[step % _ring.Length].Blockage;

    /// <summary>The steps from <paramref name="from"/> on. They start later than that if the ring has gone round.</summary>
    public (long First, StepTimes[] Times) Read(long from)
    {
        var end = Count;
        var first = Math.Max(from, end - Capacity);
        var times = new StepTimes[Math.Max(0, end - first)];
        for (var index = 0; index < times.Length; index++)
        {
            times[index] = _ring[(first + index) % _ring.Length];
        }

        // What the writer reached during the copy may be torn.
        Interlocked.MemoryBarrier();
        var overwritten = (int)Math.Clamp(Count - Capacity - first, 0, times.Length);
        return (first + overwritten, overwritten == 0 ? times : times[overwritten..]);
    }
}
