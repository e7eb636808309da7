using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

public class PulseTests
{
    [Fact]
    public async Task There_is_no_pulse_while_the_control_thread_is_stuck_on_a_bus()
    {
        using ManualResetEventSlim busFree = new(true),
            stuck = new();
        void Send(string line)
        {
            if (!busFree.IsSet)
            {
                stuck.Set();
                busFree.Wait();
            }
        }

        await using var service = await TestService.Start(options: new ServiceOptions { BusLog = Send });
        var controller = service.Controller;
        for (var beat = 0; beat < 3; beat++)
        {
            await Eventually.True(controller.TakePulse, "the idle thread answers");
        }

        busFree.Reset();
        var steering = service.Api.Steer(60, 30);
        try
        {
            await Eventually.True(() => stuck.IsSet, "the bus is stuck");
            controller.TakePulse();
            for (var look = 0; look < 20; look++)
            {
                Assert.Equal("safe", await service.Api.State());
                Assert.False(controller.TakePulse());
            }
        }
        finally
        {
            busFree.Set();
        }

        await steering;
        await Eventually.True(controller.TakePulse, "the thread answers again");
    }
}
