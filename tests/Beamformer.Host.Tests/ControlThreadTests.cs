using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Tests;

public class ControlThreadTests
{
    [Fact]
    public async Task A_stop_overtakes_waiting_jobs_and_the_last_refuses_all_others()
    {
        var thread = new ControlThread(() => { });
        var ran = new List<string>();
        int Record(string name)
        {
            ran.Add(name);
            return ran.Count;
        }

        var waiting = thread.Enqueue(() => Record("waiting"));
        var stop = thread.EnqueueStop(() => Record("stop"));
        thread.Start();

        await Task.WhenAll(stop, waiting);
        await thread.EnqueueLastStop(() => Record("last"));
        await Assert.ThrowsAsync<ConflictException>(() => thread.Enqueue(() => Record("after")));
        Assert.Equal(["stop", "waiting", "last"], ran);
    }

    [Fact]
    public void A_safe_voids_every_earlier_caller_but_its_own_sender()
    {
        var safes = new SafeCounter();
        var anyone = safes.Stamp("anyone");
        var script = safes.Stamp("script") with { Sender = new Sender() };
        var other = safes.Stamp("other") with { Sender = new Sender() };

        safes.Add(script.Sender);
        safes.Add(script.Sender);
        Assert.Equal((true, false, true, false), (anyone.IsVoid, script.IsVoid, other.IsVoid, safes.Stamp("fresh").IsVoid));

        // Its own safe cannot bring back a caller that another's has voided.
        safes.Add(sender: null);
        safes.Add(script.Sender);
        Assert.True(script.IsVoid);
    }

    [Fact]
    public void In_a_line_of_sockets_a_safe_voids_the_earlier_ones_alone()
    {
        var safes = new SafeCounter();
        var first = new Sender();
        var second = new Sender(first);
        Caller[] callers =
        [
            .. new[] { first, second, new Sender(second) }.Select(sender => safes.Stamp("script") with { Sender = sender }),
        ];

        safes.Add(second);
        safes.Add(first);
        Assert.Equal([true, false, false], callers.Select(caller => caller.IsVoid));
    }
}
