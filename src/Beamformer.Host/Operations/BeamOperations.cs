using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>A frame that the chips hold.</summary>
internal sealed record Latched(long Sequence, IReadOnlyList<string> Warnings);

/// <summary>How long the last beam took.</summary>
/// <param name="SolveUs">From the command to the codes.</param>
/// <param name="LatchUs">From the codes to latched chips.</param>
internal sealed record UpdateTiming(double SolveUs, double LatchUs);

/// <summary>Setting a beam, changing the live one, and going safe.</summary>
internal sealed class BeamOperations(ArrayController controller, LiveSetup live, SolverQueue queue, Journal journal, TimeProvider time)
{
    private const int MaxAmendTries = 8;

    private volatile UpdateTiming? _timing;

    /// <summary>Raised on the control thread after each beam, so a handler must be quick.</summary>
    public event Action<UpdateTiming>? Timed;

    public UpdateTiming? Timing => _timing;

    public Task<long> GoSafeAsync(Caller caller) => controller.GoSafeAsync(caller);

    /// <summary>
    /// Completes once the chips have latched. With <paramref name="ifActive"/>, it changes a beam but never turns one on.
    /// </summary>
    public Task<Latched> SteerAsync(Caller caller, BeamCommand command, bool ifActive = false) =>
        SolveThenAsync(caller, Plain(command), (latch, solved) =>
        {
            var ifSequence = ifActive ? ActiveSequence(latch) : (long?)null;
            return Record(caller, solved, () => latch.LatchBeam(caller, solved.Frame.Beam!, solved.Frame.Pass, ifSequence));
        });

    /// <summary>
    /// Sees that a command could be solved. After a "safe", which stops all solving, it sees only that the command is valid.
    /// </summary>
    public async Task CheckAsync(Caller caller, BeamCommand command)
    {
        try
        {
            await SolveAsync(caller, Plain(command));
        }
        catch (ConflictException) when (caller.IsVoid)
        {
            // It is valid, and will be solved when it is latched.
        }
    }

    /// <summary>
    /// Changes part of the live beam, and never turns one on. If someone steers meanwhile, <paramref name="amend"/> is asked again, so that
    /// their change is kept too. Gives null, and latches nothing, if the array is not active or <paramref name="amend"/> gives null.
    /// </summary>
    /// <remarks>A blanked beam stays so unless the change turns it.</remarks>
    public Task<LastSteering?> AmendAsync(Caller caller, Func<ArraySnapshot, BeamCommand?> amend) =>
        ChangeLiveBeamAsync(caller, seen => amend(seen) is { } command ? KeepingBlanked(command, seen.Commanded?.Blanking) : null);

    /// <summary>
    /// Turns one beam of the live command, counted from 1, or blanks it if it is blocked there. Gives null, and latches nothing, if no beam
    /// is on or the command has none of that number. Make one turn at a time, so that none can overwrite another.
    /// </summary>
    public Task<LastSteering?> TurnAsync(Caller caller, int beam, Pointing pointing) => ChangeLiveBeamAsync(caller, seen =>
        {
            if (seen is not { HoldsBeam: true, Steering.CommandToEdit: { } command } || beam > command.Beams.Count)
            {
                return null;
            }

            var turned = command with
            {
                Beams = [.. command.Beams.Select((old, index) => index == beam - 1 ? pointing.Turning(old) : old)],
            };
            return new Order(turned, (setup, cancellation) =>
            {
                var carried = CarrierPhase.CarriedOn(setup.Solver.For(command.Path).Array, command, turned);
                return new FrameSolver(setup, carried, cancellation).AfterTurn(beam, seen.Commanded?.Blanking?.Waiting ?? []);
            });
        });

    /// <summary>
    /// Solves the beam of frame <paramref name="sequence"/> for the array as it is now. Gives null if another frame has come since, or if
    /// all of it is blanked, which it stays.
    /// </summary>
    public async Task<Latched?> RefitAsync(Caller caller, BeamCommand command, long sequence)
    {
        if (controller.Snapshot.IsAllBlanked)
        {
            return null;
        }

        return await SolveThenAsync(caller, Plain(command), (latch, solved) =>
        {
            var now = latch.Snapshot;
            var isOvertaken = now.Hardware.Sequence != sequence || now.IsScanning;
            return isOvertaken
                ? null
                : Record(caller, solved, () => latch.LatchRefit(caller, solved.Frame.Beam!, solved.Frame.Pass, sequence));
        });
    }

    private static Order Plain(BeamCommand command) => KeepingBlanked(command, null);

    private static Order KeepingBlanked(BeamCommand command, Blanking? before)
    {
        bool IsUnmoved(BlankedBeam blanked) =>
            command.Beams.Count == before!.Whole.Beams.Count
            && Pointing.Of(command.Beams[blanked.Beam - 1]) == Pointing.Of(before.Whole.Beams[blanked.Beam - 1]);

        BlankedBeam[] blanked = [.. before?.Beams.Where(IsUnmoved) ?? []];
        BlankedBeam[] waiting = [.. before?.Waiting.Where(IsUnmoved) ?? []];
        return new Order(command, (setup, cancellation) => new FrameSolver(setup, command, cancellation).Without(blanked, waiting));
    }

    private static long ActiveSequence(ArrayLatch latch)
    {
        latch.RequireHealthy();
        return latch.Snapshot is { IsActive: true } now
            ? now.Hardware.Sequence
            : throw new ConflictException("The array has been made safe, so this change was not latched. Steer again to turn the beam on.");
    }

    private static long Latch(ArrayLatch latch, Caller caller, SolvedFrame frame, long ifSequence) =>
        frame.Beam is { } beam
            ? latch.LatchBeam(caller, beam, frame.Pass, ifSequence, frame.Blanking)
            : latch.LatchBlank(caller, frame.Blanking!, ifSequence);

    private async Task<LastSteering?> ChangeLiveBeamAsync(Caller caller, Func<ArraySnapshot, Order?> amend)
    {
        try
        {
            return await AmendLiveBeamAsync(caller, amend);
        }
        catch (ConflictException) when (caller.IsVoid)
        {
            // Asked on the control thread, so that the "safe" has been latched. A beam that was keyed after it is not this caller's to
            // change.
            if (await controller.RunAsync(latch => latch.Snapshot.IsActive))
            {
                throw;
            }

            return null;
        }
    }

    private async Task<LastSteering?> AmendLiveBeamAsync(Caller caller, Func<ArraySnapshot, Order?> amend)
    {
        for (var tries = 1; ; tries++)
        {
            var seen = controller.Snapshot;
            seen.RequireNotMeasuring();
            if (!seen.IsActive || amend(seen) is not { } order)
            {
                return null;
            }

            // Later tries give way only to bare codes, so that a flood of other beams cannot shut this one out.
            var givesWay = tries < MaxAmendTries;
            var steering = await SolveThenAsync(caller, order, (latch, solved) =>
            {
                var now = latch.Snapshot;
                var hasNewCodes = now.BareCodes is not null && now.BareCodes.Path != seen.BareCodes?.Path;
                if (!now.IsActive || hasNewCodes || (givesWay && now.Steering != seen.Steering))
                {
                    return null;
                }

                Record(caller, solved, () => Latch(latch, caller, solved.Frame, now.Hardware.Sequence));
                return latch.Snapshot.Steering;
            });
            if (steering is not null)
            {
                return steering;
            }
        }
    }

    /// <summary>Solves in the queue, and goes on in the control thread. It solves again if the array has changed in between.</summary>
    private async Task<T> SolveThenAsync<T>(Caller caller, Order order, Func<ArrayLatch, Solved, T> use)
    {
        while (true)
        {
            var solved = await SolveAsync(caller, order);
            var (isCurrent, result) = await controller.RunAsync(latch =>
                solved.Setup == live.Current ? (true, use(latch, solved)) : default
            );
            if (isCurrent)
            {
                return result;
            }
        }
    }

    private async Task<Solved> SolveAsync(Caller caller, Order order)
    {
        try
        {
            return await queue.RunUntilSafeAsync(caller, Lane.Steering, cancellation => Solve(order, cancellation));
        }
        catch (ConflictException) when (caller.IsVoid)
        {
            // A bad command is told so, and not to come again.
            CommandValidation.Check(order.Command, live.Current.Array);
            throw;
        }
    }

    private Solved Solve(Order order, CancellationToken cancellation)
    {
        var setup = live.Current;
        var startedAt = time.GetTimestamp();
        var frame = order.Solve(setup, cancellation);
        return new Solved(setup, frame, time.GetElapsedTime(startedAt).TotalMicroseconds);
    }

    /// <summary>Times a latch and journals it. That is done on the control thread, so the journal has the order of the frames.</summary>
    private Latched Record(Caller caller, Solved solved, Func<long> latch)
    {
        var sentAt = time.GetTimestamp();
        var sequence = latch();
        var timing = new UpdateTiming(solved.SolveUs, time.GetElapsedTime(sentAt).TotalMicroseconds);
        _timing = timing;
        Timed?.Invoke(timing);

        var (beam, _, blanking) = solved.Frame;
        var command = blanking?.Whole ?? beam!.Command;
        var blanked = (blanking?.Beams ?? []).Select(each => $"; beam {each.Beam} blanked by {each.BlockedBy}");
        journal.Record(caller.Source, $"frame {sequence}, {JournalText.Of(command)}{string.Concat(blanked)}");
        return new Latched(sequence, [.. beam?.Warnings ?? [], .. solved.Setup.CalibrationWarningsFor(beam?.Command ?? command)]);
    }

    /// <summary>A command, and how it is to be solved for whatever the setup is by then.</summary>
    private sealed record Order(BeamCommand Command, Func<ArraySetup, CancellationToken, SolvedFrame> Solve);

    private sealed record Solved(ArraySetup Setup, SolvedFrame Frame, double SolveUs);
}
