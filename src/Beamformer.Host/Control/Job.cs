namespace Beamformer.Host.Control;

internal interface IJob
{
    /// <summary>Never throws.</summary>
    void Run();

    void Refuse(Exception reason);
}

/// <summary>Work for another thread. Whoever awaits it goes on elsewhere, so no caller's code can delay that thread.</summary>
internal sealed class Job<T>(Func<T> work) : TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously), IJob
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

    public void Refuse(Exception reason) => SetException(reason);
}
