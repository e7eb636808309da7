using System.Collections.Concurrent;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

public class WarmUpTests
{
    [Fact]
    public async Task It_leaves_no_trace_on_the_bus_or_in_the_state()
    {
        using var state = new ScratchFolder();
        var bus = new ConcurrentQueue<string>();
        var options = new ServiceOptions { BusLog = bus.Enqueue, StateDirectory = state.Root };
        await using var service = await TestService.Start(ArraySetup.Load(null).WithDisabled([5]), options);
        async Task<string> Seen() =>
            $"{await service.Api.Get("status")}{await service.Api.Get("scan")}{await service.Api.Get("journal")}{bus.Count}"
            + $"{service.Get<LiveSetup>().Current.Solver.PlansMade}"
            + string.Join('\n', Directory.GetFileSystemEntries(state.Root, "*", SearchOption.AllDirectories).Order());

        var before = await Seen();
        Assert.True(await service.Get<WarmUp>().RunAsync(TestContext.Current.CancellationToken));
        Assert.Equal(before, await Seen());
    }

    [Fact]
    public async Task It_gives_way_to_a_scan()
    {
        await using var service = await TestService.Start();
        await service.Api.Ok("PUT", "scan", ScanPlanTests.Expand("{'steps':[CMD],'dwellUs':1e9}"));
        Assert.False(await service.Get<WarmUp>().RunAsync(TestContext.Current.CancellationToken));
        Assert.Equal("scanning", await service.Api.State());
    }
}
