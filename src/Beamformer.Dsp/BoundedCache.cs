namespace Beamformer.Dsp;

/// <summary>Keeps the values that were used most recently, within a bound on their memory. It always keeps the latest.</summary>
internal sealed class BoundedCache<TKey, TValue>(long maxBytes, Func<TValue, long> sizeOf, int maxEntries = 256)
    where TKey : notnull
    where TValue : class
{
    private const int CancellationPollMs = 5;

    private readonly Dictionary<TKey, Entry> _entries = [];

    // Making one value at a time bounds the memory, and those that are ready stay usable meanwhile.
    private readonly Lock _making = new();
    private long _uses;

    /// <summary>How many values it has had to make.</summary>
    public long MadeCount { get; private set; }

    /// <summary>The value if it is ready. This allocates nothing.</summary>
    public TValue? Find(TKey key)
    {
        lock (_entries)
        {
            if (!_entries.TryGetValue(key, out var entry))
            {
                return null;
            }

            entry.LastUse = ++_uses;
            return entry.Value;
        }
    }

    public TValue Get(TKey key, Func<TValue> make, CancellationToken cancellation)
    {
        if (Find(key) is { } ready)
        {
            return ready;
        }

        while (!_making.TryEnter(CancellationPollMs))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            cancellation.ThrowIfCancellationRequested();

            // If the thread before was cancelled, it left nothing, and this one starts afresh.
            return Find(key) ?? Add(key, make());
        }
        finally
        {
            _making.Exit();
        }
    }

    private TValue Add(TKey key, TValue value)
    {
        lock (_entries)
        {
            MadeCount++;
            _entries[key] = new Entry(value) { LastUse = ++_uses };
            while (_entries.Count > maxEntries || (_entries.Count > 1 && _entries.Values.Sum(entry => sizeOf(entry.Value)) > maxBytes))
            {
                _entries.Remove(_entries.MinBy(pair => pair.Value.LastUse).Key);
            }

            return value;
        }
    }

    private sealed class Entry(TValue value)
    {
        public TValue Value => value;

        public long LastUse { get; set; }
    }
}
