using System.Net;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Operations;
using Beamformer.Host.Serving;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

/// <summary>What a scan may cost in memory, and how it follows the system clock.</summary>
public class ScanBoundsTests
{
    private const string Shaped =
        "{'frequencyHz':2e9,'beams':[{'kind':'shaped','order':60,'gains':[{'thetaDeg':10,'phiDeg':0,'gainDb':0},{'thetaDeg':40,'phiDeg':9,'gainDb':0}]}]}";

    [Fact]
    public void A_list_over_the_budget_is_refused_before_any_of_it_is_worked_out()
    {
        var request = new JsonInput(
            Expand($"{{'steps':[{string.Join(',', Enumerable.Repeat(Shaped, 2000))}]}}"),
            "scan"
        ).Read<ScanRequest>();
        var setup = ArraySetup.Load(null);
        InvalidInputException? refusal = null;
        var bytes = Allocations.Steady(() => refusal = Assert.Throws<InvalidInputException>(() => Plan(request, setup)));

        // 61² terms a step pass five million with the 1344th. Working those out would take 200 MB.
        Assert.Equal("steps[1343].beams", refusal!.Place);
        Assert.Contains("over 5000000 terms", refusal.Problem);
        Assert.InRange(bytes, 0, 10 << 20);
    }

    [Fact]
    public void The_producer_gives_every_step_in_order_round_its_ring()
    {
        var setup = ArraySetup.Load(null);
        var plan = Plan(
            new JsonInput(Expand("{'search':{'command':CMD,'points':37},'repeat':3,'dwellUs':1e5}"), "scan").Read<ScanRequest>(),
            setup
        );
        var steps = new StepProducer(plan);
        var bell = new Doorbell();
        for (var step = 0; step < plan.TotalSteps; step++)
        {
            for (bell.Reset(); !steps.IsReady(bell); bell.Reset())
            {
                bell.Wait();
            }

            Assert.Equal(setup.Solver.Solve(plan.StepAt(step).ToCommand()).Codes.AsSpan(), steps.Next);
            steps.Release();
        }
    }

    [Fact]
    public async Task Safe_does_not_wait_for_a_step_that_is_being_worked_out()
    {
        await using var service = await TestService.Start();
        var nulls = new StallingNulls();
        var quick = BeamCommand.FromJson(ApiClient.Pencil(60, 30));
        var request = new ScanRequest { Steps = [quick, quick with { Nulls = nulls }] };
        try
        {
            var report = await service.Get<ScanOperations>().StartAsync(service.Get<SafeCounter>().Stamp("test"), request);
            await nulls.Stalled.Task;
            Assert.Equal((true, 1), (report.Running, report.StepsDone));

            await service.Api.Ok("POST", "safe");
            Assert.All(await service.Api.Codes("simulator/elements"), chip => Assert.Equal(127, chip.Attenuation));
        }
        finally
        {
            nulls.Released.SetResult();
        }

        var ended = await service.Api.Get("scan");
        Assert.Equal(("stopped", 1), ((string)ended["outcome"]!, (int)ended["stepsDone"]!));
    }

    [Theory]
    [InlineData(-0.2, "finished", 1)]
    [InlineData(600, "failed", 0)]
    public async Task An_armed_scan_follows_a_clock_that_is_stepped(double pastStartS, string outcome, int steps)
    {
        var clock = new SteppedClock();
        await using var service = await TestService.Start(options: new ServiceOptions { Time = clock });
        var startAt = DateTimeOffset.UtcNow.AddHours(1);
        await service.Api.Ok("PUT", "scan", Expand($"{{'steps':[CMD],'startAt':'{startAt.UtcDateTime:O}'}}"));

        clock.StopAt(startAt.AddSeconds(pastStartS));
        if (pastStartS < 0)
        {
            await service.Api.Get("status");
            Assert.Equal(0, (int)(await service.Api.Get("scan"))["stepsDone"]!);
            clock.StopAt(startAt);
        }

        await Eventually.True(async () => !(bool)(await service.Api.Get("scan"))["running"]!, "the scan has ended");
        var report = await service.Api.Get("scan");
        Assert.Equal((outcome, steps), ((string)report["outcome"]!, (int)report["stepsDone"]!));
        Assert.Equal(steps == 0, ((string?)report["reason"])?.StartsWith("The system clock was set", StringComparison.Ordinal) ?? false);
    }

    [Fact]
    public async Task A_client_that_sends_too_large_a_body_gets_to_read_the_refusal()
    {
        await using var service = await TestService.Start();
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await service.Api.Send("PUT", "scan", new string(' ', 17 << 20))).Status);
    }

    private static ScanPlan Plan(ScanRequest request, ArraySetup setup)
    {
        using var hardware = Hardware.ArrayHardware.Open(setup.Wiring);
        return new(request, setup, new LinkLimits(hardware), TimeProvider.System, default);
    }

    /// <summary>No nulls, but the thread that works the scan's steps out never gets to learn that: a step of unbounded weight.</summary>
    private sealed class StallingNulls : IReadOnlyList<PatternNull>
    {
        public TaskCompletionSource Stalled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Released { get; } = new();

        public int Count
        {
            get
            {
                if (Thread.CurrentThread.Name is "scan steps" or "array control")
                {
                    Stalled.TrySetResult();
                    Released.Task.Wait();
                }

                return 0;
            }
        }

        public PatternNull this[int index] => throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<PatternNull> GetEnumerator() => Enumerable.Empty<PatternNull>().GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>The system's clock, until its time of day is set by hand.</summary>
    private sealed class SteppedClock : TimeProvider
    {
        private long _stoppedAtTicks;

        public void StopAt(DateTimeOffset time) => Volatile.Write(ref _stoppedAtTicks, time.UtcTicks);

        public override DateTimeOffset GetUtcNow() =>
            Volatile.Read(ref _stoppedAtTicks) is > 0 and var ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : base.GetUtcNow();
    }
}
