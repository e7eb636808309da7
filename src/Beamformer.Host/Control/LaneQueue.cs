using Beamformer.Host.Refusals;

namespace Beamformer.Host.Control;

/// <summary>Jobs in order of arrival, and the threads that take them. The threads start with the first job.</summary>
internal sealed class LaneQueue(string name, int threadCount)
{
    public const int MaxWaiting = 256;

    // Also the monitor on which idle threads sleep.
    private readonly LinkedList<IJob> _jobs = new();
    private bool _hasStarted;
    private bool _isClosed;

    public int Waiting
    {
        get
        {
            lock (_jobs)
            {
                return _jobs.Count;
            }
        }
    }

    public LinkedListNode<IJob> Add(IJob job)
    {
        lock (_jobs)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            if (_jobs.Count >= MaxWaiting)
            {
                throw new BusyException($"{MaxWaiting} requests are waiting to be solved already; send them more slowly.");
            }

            if (!_hasStarted)
            {
                StartThreads();
            }

            Monitor.Pulse(_jobs);
            return _jobs.AddLast(job);
        }
    }

    /// <summary>False if a thread has taken it.</summary>
    public bool TryRemove(LinkedListNode<IJob> place)
    {
        lock (_jobs)
        {
            if (place.List is null)
            {
                return false;
            }

            _jobs.Remove(place);
            return true;
        }
    }

    /// <summary>The threads end once nothing waits.</summary>
    public void Close()
    {
        lock (_jobs)
        {
            _isClosed = true;
            Monitor.PulseAll(_jobs);
        }
    }

    private void StartThreads()
    {
        _hasStarted = true;
        for (var count = 0; count < threadCount; count++)
        {
            new Thread(Work) { IsBackground = true, Name = name }.UnsafeStart();
        }
    }

    private void Work()
    {
        while (Take() is { } job)
        {
            job.Run();
        }
    }

    private IJob? Take()
    {
        lock (_jobs)
        {
            while (_jobs.Count == 0 && !_isClosed)
            {
                Monitor.Wait(_jobs);
            }

            if (_jobs.First is not { } first)
            {
                return null;
            }

            _jobs.Remove(first);
            return first.Value;
        }
    }
}
