using System.Diagnostics;

namespace Soak;

/// <summary>Rounds of load with faults. Each ends with a calm spell, in which the exact frame is known.</summary>
internal sealed class SoakRun(Rig rig, Tally tally, int commands, int seed)
{
    private const int CommandsPerRound = 25_000;
    private const int LeastRounds = 4;
    private const int CommandsWhileSafe = 120;
    private const int DisturbancesPerRound = 24;
    private const double AllowedGrowthMb = 40;
    private const int AllowedHandleGrowth = 40;

    private readonly Random _random = new(seed);
    private readonly List<(double ResidentMb, int Handles)> _samples = [];
    private int _sent;

    public async Task RunAsync()
    {
        using var referee = new HttpUser(rig.Http);
        using var nuisances = new Nuisances(rig, tally);
        IClient[] clients =
        [
            new HttpUser(rig.Http),
            new HttpUser(rig.Http),
            new ScpiUser(rig.Scpi),
            new ScpiUser(rig.Scpi),
            new RotctldUser(rig.Rotctld),
            new RotctldUser(rig.Rotctld),
        ];
        var (rounds, clock) = (Math.Max(LeastRounds, commands / CommandsPerRound), Stopwatch.StartNew());
        await SeeBeamAsync(referee);
        Console.WriteLine("commands  seconds  per second  resident MB  handles");
        for (var round = 1; round <= rounds && !tally.HasFailed; round++)
        {
            var (before, began, until) = (_sent, clock.Elapsed, (int)((long)commands * round / rounds));
            await nuisances.StallAsync();
            var load = LoadAsync(clients, until - CommandsWhileSafe, mayKey: true);
            await Task.WhenAll(load, DisturbAsync(nuisances, load, before, until - CommandsWhileSafe));
            await SeeSafeHoldsAsync(referee, clients, until);
            _samples.Add((rig.Service.ResidentMb, rig.Service.Handles));
            Console.WriteLine(
                $"{_sent, 8}  {clock.Elapsed.TotalSeconds, 7:0.0}  {(_sent - before) / (clock.Elapsed - began).TotalSeconds, 10:0}  {_samples[^1].ResidentMb, 11:0.0}  {_samples[^1].Handles, 7}"
            );
        }

        Console.WriteLine($"commands: {_sent} in {clock.Elapsed.TotalSeconds:0} s, {_sent / clock.Elapsed.TotalSeconds:0} a second");
        var link = (await referee.StatusAsync())["links"]![0]!;
        Console.WriteLine($"link: down {link["faults"]} times, {link["retries"]} retries");
        JudgeGrowth();

        // With every client still connected, and some of them stalled.
        await SeeBeamAsync(referee);
        if (await rig.Service.StopAsync() is not 0 and var code)
        {
            tally.Fail($"The service exited with {code}.");
        }

        await SeeFrameAsync(rig.Frames.Safe, "the safe frame of the shutdown");
        Array.ForEach(clients, client => client.Dispose());
    }

    private async Task LoadAsync(IClient[] clients, int until, bool mayKey)
    {
        var left = until - _sent;
        await Task.WhenAll(
            clients.Select(async client =>
            {
                for (var random = new Random(HashOf(client)); !tally.HasFailed && Interlocked.Decrement(ref left) >= 0; )
                {
                    var began = Stopwatch.GetTimestamp();
                    var outcome = await client.SendAsync(random, mayKey);
                    tally.Took(Stopwatch.GetElapsedTime(began));
                    tally.Count($"{client.Door} {outcome}");
                    Interlocked.Increment(ref _sent);

                    // Refusals are so quick that an outage would otherwise use up much of the run.
                    await (outcome == Outcome.Interrupted && mayKey ? Task.Delay(5) : Task.CompletedTask);
                }
            })
        );

        int HashOf(IClient client) => unchecked((seed * 7919) + (until * 31) + Array.IndexOf(clients, client));
    }

    /// <summary>Paced by the count of commands, so that a slow machine meets the same faults as a fast one.</summary>
    private async Task DisturbAsync(Nuisances nuisances, Task load, int from, int until)
    {
        for (var step = 0; step < DisturbancesPerRound; step++)
        {
            while (!load.IsCompleted && Volatile.Read(ref _sent) < from + ((until - from) * step / DisturbancesPerRound))
            {
                await Task.Delay(5);
            }

            await nuisances.VanishAsync(_random);
            if (step % 6 == 3)
            {
                rig.Relay.Inject((LinkFault)(step / 6), towardsController: _random.Next(2) == 0);
            }
        }
    }

    private async Task SeeSafeHoldsAsync(HttpUser referee, IClient[] clients, int until)
    {
        await Patience.UntilAsync(() => Task.FromResult(rig.Relay.IsCalm), "the relay has done its damage");
        await SeeBeamAsync(referee);
        await Patience.UntilAsync(async () => await referee.RequestAsync(HttpMethod.Post, "safe") == Outcome.Done, "the array goes safe");
        await SeeFrameAsync(rig.Frames.Safe, "the safe frame");
        var beams = rig.BeamsLatched;
        await LoadAsync(clients, until, mayKey: false);
        if ((string?)(await referee.StatusAsync())["state"] == "active" || rig.BeamsLatched != beams)
        {
            tally.Fail("A setting keyed the array after it was made safe.");
        }
    }

    /// <summary>The link must recover, and a beam that was acknowledged must be the very one that the chips hold.</summary>
    private async Task SeeBeamAsync(HttpUser referee)
    {
        var command = Frames.AnyCommand(_random);
        var frame = rig.Frames.Of(command);
        await Patience.UntilAsync(
            async () => await referee.RequestAsync(HttpMethod.Put, "beam", command.ToJson()) == Outcome.Done,
            "the link is back"
        );
        await Patience.UntilAsync(
            async () =>
                rig.LastFrame == frame
                || (
                    (string?)(await referee.StatusAsync())["state"] != "active"
                    && await referee.RequestAsync(HttpMethod.Put, "beam", command.ToJson()) == Outcome.Done
                    && rig.LastFrame == frame
                ),
            "the controller latches the beam that was acknowledged"
        );
    }

    private Task SeeFrameAsync(string frame, string what) =>
        Patience.UntilAsync(() => Task.FromResult(rig.LastFrame == frame), $"the controller latches {what}");

    /// <summary>The first quarter is left out, since code is still being compiled and the heap is finding its size.</summary>
    private void JudgeGrowth()
    {
        var quarter = _samples.Count / 4;
        if (quarter < 2)
        {
            Console.WriteLine("memory: too short a run to judge");
            return;
        }

        var (early, late) = (_samples[quarter..(2 * quarter)], _samples[^quarter..]);
        var growthMb = late.Average(sample => sample.ResidentMb) - early.Average(sample => sample.ResidentMb);
        var handles = late.Average(sample => sample.Handles) - early.Average(sample => sample.Handles);
        Console.WriteLine($"memory: {growthMb:+0.0;-0.0} MB and {handles:+0.0;-0.0} handles from the second quarter to the last");
        if (growthMb > AllowedGrowthMb || handles > AllowedHandleGrowth)
        {
            tally.Fail("The service keeps growing.");
        }
    }
}
