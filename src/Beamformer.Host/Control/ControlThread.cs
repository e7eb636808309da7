using Beamformer.Host.Refusals;

namespace Beamformer.Host.Control;

/// <summary>The one thread that commands the hardware. Jobs run in the order they arrive, and a stop goes ahead of them all.</summary>
internal sealed class ControlThread
{
    private readonly Lock _gate = new();
    private readonly Queue<IJob> _stops = new();

    // No bound is needed: each request or connection waits for its job, and those are bounded.
    private readonly Queue<IJob> _jobs = new();
    private readonly Thread _thread;
    private long _turns;
    private bool _isClosed;

    /// <summary>
    /// <paramref name="afterEachJob"/> must not block. <paramref name="betweenJobs"/> may, until <see cref="Bell"/> rings, and must not
    /// throw.
    /// </summary>
    public ControlThread(Action afterEachJob, Action? betweenJobs = null) =>
        _thread = new Thread(() => Run(afterEachJob, betweenJobs)) { IsBackground = true, Name = "array control" };

    /// <summary>Counts the times that the thread has looked for work, which it does after every ring.</summary>
    public long Turns => Volatile.Read(ref _turns);

    /// <summary>Rings when a job arrives. Ring it to have the work between jobs looked at again.</summary>
    public Doorbell Bell { get; } = new();

    public void Start() => _thread.Start();

    public Task<T> Enqueue<T>(Func<T> work) => Admit(work, _jobs);

    /// <summary>
    /// <paramref name="announce"/> runs at once, and must not block. Any job that is taken after the stop sees what it did, and any job
    /// that is enqueued by someone who has seen that runs after the stop.
    /// </summary>
    public Task<T> EnqueueStop<T>(Func<T> work, Action? announce = null)
    {
        lock (_gate)
        {
            announce?.Invoke();
            return Admit(work, _stops);
        }
    }

    /// <summary>The thread refuses what waits, takes no more, and ends after this.</summary>
    public Task<T> EnqueueLastStop<T>(Func<T> work)
    {
        lock (_gate)
        {
            var stop = Admit(work, _stops);
            _isClosed = true;
            while (_jobs.TryDequeue(out var overtaken))
            {
                overtaken.Refuse(ShuttingDown());
            }

            return stop;
        }
    }

    private static ConflictException ShuttingDown() => new("The service is shutting down.");

    private Task<T> Admit<T>(Func<T> work, Queue<IJob> queue)
    {
        lock (_gate)
        {
            if (_isClosed)
            {
                return Task.FromException<T>(ShuttingDown());
            }

            var job = new Job<T>(work);
            queue.Enqueue(job);
            Bell.Ring();
            return job.Task;
        }
    }

    private void Run(Action afterEachJob, Action? betweenJobs)
    {
        while (true)
        {
            Bell.Reset();
            Interlocked.Increment(ref _turns);
            var (job, isClosed) = Next();
            if (job is not null)
            {
                job.Run();
                afterEachJob();
            }
            else if (isClosed)
            {
                return;
            }
            else
            {
                betweenJobs?.Invoke();
                Bell.Wait();
            }
        }
    }

    private (IJob? Job, bool IsClosed) Next()
    {
        lock (_gate)
        {
            var queue = _stops.Count > 0 ? _stops : _jobs;
            queue.TryDequeue(out var job);
            return (job, _isClosed);
        }
    }
}
