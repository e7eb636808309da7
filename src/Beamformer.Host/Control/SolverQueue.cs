using Beamformer.Host.Refusals;

namespace Beamformer.Host.Control;

/// <summary>Each kind of work has threads of its own, so that a long view cannot hold up a beam.</summary>
internal enum Lane
{
    /// <summary>A command to its codes.</summary>
    Steering,

    /// <summary>Reading a large body, and checking a scan, a preset or a measurement.</summary>
    Planning,

    /// <summary>Patterns, bands, calibrations and locating.</summary>
    Analysis,

    /// <summary>The frame that consoles are sent.</summary>
    Drawing,

    /// <summary>The state directory.</summary>
    Files,
}

/// <summary>
/// Where all work runs that may take long. It is off the thread pool, which so stays free to hear "safe". Work that is cancelled leaves
/// the queue at once, or if it has begun, when it next looks at its token.
/// </summary>
internal sealed class SolverQueue : IDisposable
{
    private readonly SafeCounter _safes;
    private readonly Dictionary<Lane, LaneQueue> _lanes;

    public SolverQueue(SafeCounter safes)
    {
        _safes = safes;
        _lanes = Enum.GetValues<Lane>().ToDictionary(lane => lane, lane => new LaneQueue(lane.ToString(), ThreadsOf(lane)));
    }

    /// <summary>Jobs that have not begun.</summary>
    public int WaitingIn(Lane lane) => _lanes[lane].Waiting;

    /// <summary>For work towards keying the array, or about its live beam. It stops when the client leaves, or at "safe".</summary>
    public async Task<T> RunUntilSafeAsync<T>(Caller caller, Lane lane, Func<CancellationToken, T> work)
    {
        while (!caller.Left.IsCancellationRequested)
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(caller.Left, _safes.NextSafe);
            caller.RequireNotVoid();
            try
            {
                return await RunAsync(lane, work, stop.Token);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // The next turn refuses it, unless that "safe" was its own script's, and came before it there.
            }
        }

        throw Abandoned();
    }

    /// <summary>For work that keys nothing, such as checking what is to be stored. It stops only when the client leaves.</summary>
    public async Task<T> RunForAsync<T>(Caller caller, Lane lane, Func<CancellationToken, T> work)
    {
        try
        {
            return await RunAsync(lane, work, caller.Left);
        }
        catch (OperationCanceledException)
        {
            throw Abandoned();
        }
    }

    /// <summary>For the state directory. A write that was asked for is made, even if nobody waits to hear so.</summary>
    public Task<T> UseFilesAsync<T>(Func<T> work) => RunAsync(Lane.Files, _ => work(), CancellationToken.None);

    public Task UseFilesAsync(Action work) =>
        UseFilesAsync(() =>
        {
            work();
            return true;
        });

    public async Task<T> RunAsync<T>(Lane lane, Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var job = new Job<T>(() => work(cancellation));
        var place = _lanes[lane].Add(job);
        await using var withdrawal = cancellation.Register(() =>
        {
            if (_lanes[lane].TryRemove(place))
            {
                job.Refuse(new OperationCanceledException(cancellation));
            }
        });
        return await job.Task;
    }

    public void Dispose()
    {
        foreach (var lane in _lanes.Values)
        {
            lane.Close();
        }
    }

    private static int ThreadsOf(Lane lane) => lane is Lane.Drawing or Lane.Files ? 1 : 2;

    private static ConflictException Abandoned() => new("The client left before this was solved.");
}
