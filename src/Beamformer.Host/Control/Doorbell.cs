namespace Beamformer.Host.Control;

/// <summary>Wakes one thread. It stays rung until that thread resets it, so no ring is missed, and nothing here allocates.</summary>
internal sealed class Doorbell
{
    // A monitor, because the thread sleeps on it.
    private readonly object _gate = new();
    private volatile bool _isRung;

    public bool IsRung => _isRung;

    public void Ring()
    {
        lock (_gate)
        {
            _isRung = true;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Call this before looking for what the ring was about.</summary>
    public void Reset()
    {
        lock (_gate)
        {
            _isRung = false;
        }
    }

    public void Wait(int timeoutMs = Timeout.Infinite)
    {
        lock (_gate)
        {
            if (!_isRung)
            {
                Monitor.Wait(_gate, timeoutMs);
            }
        }
    }
}
