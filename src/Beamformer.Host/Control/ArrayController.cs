using Beamformer.Hardware;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Control;

/// <summary>Owns the latch, and lends it to one job at a time on the control thread. It knows nothing of what a command means.</summary>
internal sealed class ArrayController
{
    private readonly LiveSetup _live;
    private readonly SafeCounter _safes;
    private readonly ChangeSignal _changed;
    private readonly Journal _journal;
    private readonly TimeProvider _time;
    private readonly ControlThread _thread;
    private readonly TaskCompletionSource<ArrayLatch> _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private (long Turns, long Steps) _lastPulse;

    public ArrayController(LiveSetup live, SafeCounter safes, ChangeSignal changed, Journal journal, TimeProvider time)
    {
        _live = live;
        _safes = safes;
        _changed = changed;
        _journal = journal;
        _time = time;
        _thread = new ControlThread(changed.Notify, () => Latch.Scan?.Continue());
    }

    /// <summary>Completes once the array is open and safe.</summary>
    public Task Ready => _opened.Task;

    public ArraySnapshot Snapshot => Latch.Snapshot;

    /// <summary>Unlike a snapshot, this takes no lock that a step needs.</summary>
    public ScanRun? Scan => Latch.Scan;

    public Simulator? Simulator => Latch.Simulator;

    private ArrayLatch Latch => _opened.Task.GetAwaiter().GetResult();

    public LinkLimits Links => Latch.Links;

    public void Open(Func<ArrayHardware> openHardware)
    {
        ArrayHardware hardware;
        try
        {
            hardware = openHardware();
        }
        catch (Exception error)
        {
            _opened.SetException(error);
            throw;
        }

        var latch = new ArrayLatch(hardware, _live, _journal, _time, _thread.Bell, _changed);
        hardware.LinkChanged += (_, _) => _changed.Notify();
        hardware.LinkChanged += (_, _) => _thread.Bell.Ring();
        hardware.Triggered += () => latch.Scan?.OnTrigger();
        _opened.SetResult(latch);
        _thread.Start();
    }

    /// <summary>Runs a job on the control thread. "Safe" waits for it, so it must not solve anything or touch the disk.</summary>
    public Task<T> RunAsync<T>(Func<ArrayLatch, T> job) => _thread.Enqueue(() => job(Latch));

    public Task RunAsync(Action<ArrayLatch> job) =>
        RunAsync(latch =>
        {
            job(latch);
            return true;
        });

    /// <summary>Goes ahead of every job, and works for a void caller too. Gives the safe frame's number.</summary>
    public Task<long> GoSafeAsync(Caller caller) => _thread.EnqueueStop(() => Latch.GoSafe(caller.Source), () => _safes.Add(caller.Sender));

    /// <inheritdoc cref="ArrayLatch.RequireUndisturbed"/>
    public void RequireUndisturbed(Reservation reservation) => Latch.RequireUndisturbed(reservation);

    /// <summary>Goes safe, unless "safe" has ended the reservation already and someone else may be steering by now.</summary>
    public Task ReleaseAsync(Reservation reservation) =>
        RunAsync(latch =>
        {
            if (latch.IsHeldBy(reservation))
            {
                _safes.Add(sender: null);
                latch.Release(reservation);
            }
        });

    /// <summary>Goes safe, and closes the links.</summary>
    public Task CloseAsync()
    {
        _safes.Add(sender: null);
        return _thread.EnqueueLastStop(Latch.GoSafeAndClose);
    }

    /// <summary>Gives null, or a warning that says why the control thread keeps its normal priority.</summary>
    public Task<string?> RequestRealtimeAsync() => _thread.Enqueue(RealtimePriority.Request);

    /// <summary>
    /// Whether the control thread has moved since the last call. If not, it is woken, so a healthy one has moved by the next.
    /// A scan's steps are proof enough, so a scan that is stepping is not interrupted. For one watcher only.
    /// </summary>
    public bool TakePulse()
    {
        var earlier = _lastPulse;
        _lastPulse = (_thread.Turns, Latch.Scan?.Log.Count ?? 0);
        if (_lastPulse == earlier)
        {
            _thread.Bell.Ring();
        }

        return _lastPulse != earlier;
    }
}
