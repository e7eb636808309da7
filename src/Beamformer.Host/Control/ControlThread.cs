namespace Beamformer.Host.Control;

/// <summary>
/// The one thread that commands the hardware. Jobs run in the order they arrive. A stop goes ahead of them all, and cancels every job
/// that was begun before it, so that an old command can never key the array again after "safe".
/// </summary>
internal sealed class ControlThread
{
    private const int MaxWaitingJobs = 1024;

    private readonly Lock _gate = new();
    private readonly Queue<IJob> _stops = new();
    private readonly Queue<IJob> _jobs = new();
    private readonly Thread _thread;
    private long _epoch;
    private long _turns;
    private bool _closed;

    /// <summary><paramref name="afterEachJob"/> must not block. <paramref name="betweenJobs"/> may, until <see cref="Bell"/> rings, and must not throw.</summary>
    public ControlThread(Action afterEachJob, Action? betweenJobs = null) =>
        _thread = new Thread(() => Run(afterEachJob, betweenJobs)) { IsBackground = true, Name = "array control" };

    private interface IJob
    {
        void Run();

        void Cancel(string reason);
    }

    /// <summary>Counts the stops. Read it when a command arrives, and hand it to <see cref="Enqueue"/>.</summary>
    public long Epoch => Volatile.Read(ref _epoch);

    /// <summary>Counts the times that the thread has looked for work, which it does after every ring.</summary>
    public long Turns => Volatile.Read(ref _turns);

    /// <summary>Rings when a job arrives. Ring it to have the work between jobs looked at again.</summary>
    public Doorbell Bell { get; } = new();

    public void Start() => _thread.Start();

    public Task<T> Enqueue<T>(long epoch, Func<T> work)
    {
        var job = new Job<T>(work);
        lock (_gate)
        {
            var refusal =
                _closed ? Reasons.Closed
                : epoch != _epoch ? Reasons.Stopped
                : _jobs.Count >= MaxWaitingJobs ? Reasons.Full
                : null;
            Admit(job, _jobs, refusal);
        }

        return job.Task;
    }

    /// <summary>With <paramref name="isLast"/>, the thread takes no more jobs and ends after this one.</summary>
    public Task<T> EnqueueStop<T>(Func<T> work, bool isLast = false)
    {
        var job = new Job<T>(work);
        lock (_gate)
        {
            _epoch++;
            while (_jobs.TryDequeue(out var overtaken))
            {
                overtaken.Cancel(Reasons.Stopped);
            }

            Admit(job, _stops, _closed ? Reasons.Closed : null);
            _closed |= isLast;
        }

        return job.Task;
    }

    private void Admit(IJob job, Queue<IJob> queue, string? refusal)
    {
        if (refusal is null)
        {
            queue.Enqueue(job);
            Bell.Ring();
        }
        else
        {
            job.Cancel(refusal);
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
            return (_stops.TryDequeue(out var job) || _jobs.TryDequeue(out job) ? job : null, _closed);
        }
    }

    private static class Reasons
    {
        public const string Stopped = "The array was made safe before this command was latched. Send it again if it is still wanted.";
        public const string Closed = "The service is shutting down.";
        public const string Full = "Too many commands are waiting for the hardware. Send them more slowly.";
    }

    // Continuations run elsewhere, so no caller's code can delay the control thread.
    private sealed class Job<T>(Func<T> work) : TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously), IJob
    {
        public void Run()
        {
            try
            {
                SetResult(work());
            }
            catch (Exception error)
            {
                SetException(error);
            }
        }

        public void Cancel(string reason) => SetException(new ConflictException(reason));
    }
}
