namespace Beamformer.Host.Control;

/// <summary>Tells watchers that something changed. It never runs their code, never waits, and costs nothing while there are none.</summary>
internal sealed class ChangeSignal
{
    private TaskCompletionSource? _next;

    /// <summary>Completes at the next change. Take it before reading the state, or a change may slip between the two.</summary>
    public Task Next
    {
        get
        {
            var fresh = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return (Interlocked.CompareExchange(ref _next, fresh, null) ?? fresh).Task;
        }
    }

    public void Notify() => Interlocked.Exchange(ref _next, null)?.SetResult();
}
