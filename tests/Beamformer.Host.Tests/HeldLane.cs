using Beamformer.Host.Control;

namespace Beamformer.Host.Tests;

/// <summary>Keeps both threads of a lane busy, as two long fits would, for as long as a test needs.</summary>
internal sealed class HeldLane : IDisposable
{
    private readonly TaskCompletionSource _released = new();
    private readonly SolverQueue _queue;
    private readonly Lane _lane;

    private HeldLane(SolverQueue queue, Lane lane)
    {
        _queue = queue;
        _lane = lane;
    }

    public static async Task<HeldLane> Of(TestService service, Lane lane = Lane.Steering)
    {
        var held = new HeldLane(service.Get<SolverQueue>(), lane);
        for (var thread = 0; thread < 2; thread++)
        {
            _ = held._queue.RunAsync(lane, _ => held._released.Task.Wait(Timeout.Infinite, CancellationToken.None), CancellationToken.None);
        }

        await held.UntilWaiting(0);
        return held;
    }

    public Task UntilWaiting(int count) => Eventually.True(() => _queue.WaitingIn(_lane) == count, $"{count} jobs wait");

    public void Dispose() => _released.TrySetResult();
}
