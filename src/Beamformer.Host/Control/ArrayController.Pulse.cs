namespace Beamformer.Host.Control;

internal sealed partial class ArrayController
{
    private (long Turns, long Steps) _lastPulse;

    /// <summary>
    /// Whether the control thread has moved since the last call. If not, it is woken, so a healthy one has moved by the next.
    /// A scan's steps are proof enough, so a scan that is stepping is not interrupted. For one watcher only.
    /// </summary>
    public bool TakePulse()
    {
        var earlier = _lastPulse;
        _lastPulse = (_thread.Turns, _scan?.Log.Count ?? 0);
        if (_lastPulse == earlier)
        {
            _thread.Bell.Ring();
        }

        return _lastPulse != earlier;
    }
}
