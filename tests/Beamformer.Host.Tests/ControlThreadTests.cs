using Beamformer.Host.Control;

namespace Beamformer.Host.Tests;

public class ControlThreadTests
{
    [Fact]
    public async Task A_stop_overtakes_waiting_jobs_and_those_still_being_solved()
    {
        var thread = new ControlThread(() => { });
        var ran = new List<string>();
        int Record(string name)
        {
            ran.Add(name);
            return ran.Count;
        }

        var beforeStop = thread.Epoch;
        var waiting = thread.Enqueue(beforeStop, () => Record("waiting"));
        var stop = thread.EnqueueStop(() => Record("stop"));
        var solvedLate = thread.Enqueue(beforeStop, () => Record("late"));
        var fresh = thread.Enqueue(thread.Epoch, () => Record("fresh"));
        thread.Start();

        await Task.WhenAll(stop, fresh);
        await Assert.ThrowsAsync<ConflictException>(() => waiting);
        await Assert.ThrowsAsync<ConflictException>(() => solvedLate);
        await thread.EnqueueStop(() => Record("last"), isLast: true);
        await Assert.ThrowsAsync<ConflictException>(() => thread.Enqueue(thread.Epoch, () => Record("after")));
        Assert.Equal(["stop", "fresh", "last"], ran);
    }
}
