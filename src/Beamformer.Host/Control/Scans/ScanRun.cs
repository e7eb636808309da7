using System.Diagnostics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp;
using Beamformer.Hardware;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Control.Scans;

/// <summary>
/// One run of a plan. The control thread makes it, steps it and ends it, and any thread may watch. A step allocates nothing,
/// unless it is blocked otherwise than the one before.
/// </summary>
internal sealed class ScanRun
{
    private const double LongestGraceUs = 1000;

    // An armed scan reads the system clock this often, and for the last time about this long before it starts.
    private const int ClockLookMs = 50;
    private const double LongestCatchUpUs = 1e6;

    private readonly StepProducer _steps;
    private readonly FrameGate _gate;
    private readonly TimeProvider _time;
    private readonly Doorbell _bell;
    private readonly ChangeSignal _changed;
    private readonly TriggerEdges? _edges;
    private readonly StepResult[] _storedResults;
    private readonly StepTally _tally = new();
    private readonly long _earlierLateSteps;
    private readonly LatenessHistogram _lateness = new();
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Commanded _label;
    private long _sequence;
    private int _storedCount;
    private long _lateSteps;
    private bool _hasBegun;
    private volatile Origin? _origin;
    private volatile Ending? _ending;

    /// <exception cref="HardwareFaultException">A link is down.</exception>
    public ScanRun(
        ScanRun? earlier,
        StepProducer steps,
        Commanded label,
        FrameGate gate,
        TimeProvider time,
        Doorbell bell,
        ChangeSignal changed
    )
    {
        _sequence = gate.RequireHealthy(null);
        Id = (earlier?.Id ?? 0) + 1;
        _earlierLateSteps = earlier?.LateStepsOfAllScans ?? 0;
        _steps = steps;
        _label = label;
        _gate = gate;
        _time = time;
        _bell = bell;
        _changed = changed;
        _storedResults = new StepResult[Plan.Stored is null ? 0 : Plan.Steps.Count];
        _edges = Plan.IsTriggered ? new TriggerEdges() : null;
    }

    public long Id { get; }

    public ScanPlan Plan => _steps.Plan;

    public StepLog Log { get; } = new();

    public bool IsRunning => _ending is null;

    /// <summary>Completes once the first step is latched, or the scan is waiting for its time or its trigger.</summary>
    public Task Started => _started.Task;

    /// <summary>The last that was latched, counted from 0.</summary>
    public long? LastStep => Log.Count is > 0 and var done ? done - 1 : null;

    public long LateStepsOfAllScans => _earlierLateSteps + Volatile.Read(ref _lateSteps);

    public ScanReport Report
    {
        get
        {
            // Read first, so that a scan that is reported as ended has its final counts.
            var ending = _ending;
            var report = new ScanReport
            {
                Running = ending is null,
                LateSteps = Volatile.Read(ref _lateSteps),
                StepsDone = Log.Count,
                LatenessP50Us = Math.Round(_lateness.QuantileUs(0.5), 1),
                LatenessP99Us = Math.Round(_lateness.QuantileUs(0.99), 1),
                LatenessMaxUs = Math.Round(_lateness.MaxUs, 1),
                Id = Id,
                Kind = Plan.Kind,
                StepsPerPass = Plan.Steps.Count,
                StepsTotal = Plan.TotalSteps,
                DwellUs = Plan.DwellUs,
                Repeat = Plan.Repeat,
                Stored = Plan.Stored is not null,
                Trigger = Plan.IsTriggered,
                StartAt = _origin?.Utc,
                WhenBlocked = Plan.WhenBlocked,
                Outcome = ending?.Outcome,
                Reason = ending?.Reason,
                Warnings = [.. Plan.BeamWarnings, .. Plan.CalibrationWarnings],
            };
            return _tally.WithPhaseJump(Plan.WhenBlocked == WhenBlocked.Refuse ? report : _tally.WithBlockedSteps(report));
        }
    }

    /// <summary>The time of a timestamp in the log.</summary>
    public DateTime UtcOf(long timestamp) => _origin!.Utc.AddMicroseconds(PreciseClock.Microseconds(timestamp - _origin.Timestamp));

    /// <summary>Called at each edge of the trigger pin, on any thread.</summary>
    public void OnTrigger()
    {
        if (_edges is not null && IsRunning)
        {
            _edges.Add();
            _bell.Ring();
        }
    }

    /// <summary>
    /// Takes steps until the bell rings, the scan ends, or it must wait for a trigger or for codes. Call it again after each ring.
    /// </summary>
    public void Continue()
    {
        if (!IsRunning)
        {
            return;
        }

        try
        {
            _gate.RequireHealthy(_sequence);
            _hasBegun = _hasBegun || (TryStore() && TryAwaitStart());
            if (_hasBegun)
            {
                TakeSteps();
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever went wrong, the control thread must live to make the array safe.
            _started.TrySetException(error);
            End(ScanOutcome.Failed, error is InvalidInputException bad ? GiveUp(bad) : error.Message);
        }
    }

    /// <summary>Leaves the last frame latched. Only the first call counts.</summary>
    public void End(ScanOutcome outcome, string? reason)
    {
        if (!IsRunning)
        {
            return;
        }

        _ending = new Ending(outcome, reason);
        _steps.Stop();
        if (!Started.IsCompleted)
        {
            _started.SetException(new ConflictException($"The scan did not start. {reason}"));
        }

        _changed.Notify();
    }

    /// <summary>Says why a step cannot be made. If it is blocked, the beam is not left on where its target no longer is.</summary>
    private string GiveUp(InvalidInputException error)
    {
        var step = Plan.Stored is not null && !_hasBegun ? _storedCount : Log.Count;
        if (error.Obstacle is not { } obstacle)
        {
            return $"Step {step} cannot be steered: {error.Problem}";
        }

        var command = Plan.StepAt(step).Command;
        var blockage = new Blockage(IsBlank: true, Blockage.CauseOf(obstacle, command));
        var reason = $"Step {step} is blocked by {blockage.Cause}: {error.Problem}";
        if (Log.Count == 0)
        {
            return reason;
        }

        try
        {
            _gate.Blank(command.Path, OptionsFor(step, blockage));
            return $"{reason} The array has been blanked.";
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return $"{reason} {fault.Message}";
        }
    }

    private bool TryStore()
    {
        while (Plan.Stored is { } stored && _storedCount < Plan.Steps.Count)
        {
            if (_bell.IsRung || !_steps.IsReady(_bell))
            {
                return false;
            }

            _storedResults[_storedCount] = _steps.NextResult;
            _gate.Store(stored, _storedCount, [.. _steps.Next], Plan.Steps[_storedCount].Command.Path, _steps.NextResult.Pass, _sequence);
            _steps.Release();
            _storedCount++;
        }

        return true;
    }

    /// <summary>The start is a time of day, so until it is near, the deadline follows a system clock that is stepped.</summary>
    private bool TryAwaitStart()
    {
        while (true)
        {
            var remainingUs = Arm();
            if (Plan.IsTriggered || Plan.StartAt is not null)
            {
                _started.TrySetResult();
            }

            if (remainingUs <= 2000 * ClockLookMs)
            {
                return true;
            }

            _bell.Wait(ClockLookMs);
            if (_bell.IsRung)
            {
                return false;
            }
        }
    }

    /// <summary>Sets the first deadline from the system clock, and returns how far off it is in microseconds.</summary>
    private double Arm()
    {
        var now = Stopwatch.GetTimestamp();
        var utcNow = _time.GetUtcNow().UtcDateTime;
        var startAt = Plan.StartAt ?? utcNow;
        var remainingUs = (startAt - utcNow).TotalMicroseconds;
        var deadline = now + PreciseClock.Ticks(remainingUs);
        var jumpUs = _origin is null ? 0 : PreciseClock.Microseconds(_origin.Timestamp - deadline);
        if (Math.Min(jumpUs, -remainingUs) > LongestCatchUpUs)
        {
            throw new ConflictException($"The system clock was set to {-remainingUs / 1e6:0.#} s after the start, so no step was taken.");
        }

        _origin = new Origin(deadline, startAt);
        _edges?.Open(deadline);
        return remainingUs;
    }

    // Compiled once, here and in the wait: the JIT would otherwise stop a running loop for over 10 ms to optimise it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeSteps()
    {
        while (Log.Count != Plan.TotalSteps)
        {
            var hasCodes = Plan.Stored is not null || _steps.IsReady(_bell);
            if (!hasCodes || !TryAwaitStep(out var dueAt))
            {
                return;
            }

            Latch(Log.Count, dueAt);
            _started.TrySetResult();
        }

        // The last step gets its dwell too, so that a scan which follows cannot cut it short.
        if (Plan.IsTriggered || PreciseClock.WaitUntil(DueAt(Log.Count), _bell))
        {
            End(ScanOutcome.Finished, null);
        }
    }

    private long DueAt(long step) => _origin!.Timestamp + PreciseClock.Ticks(step * Plan.DwellUs);

    private bool TryAwaitStep(out long dueAt)
    {
        dueAt = DueAt(Log.Count);
        if (_edges is null)
        {
            return PreciseClock.WaitUntil(dueAt, _bell);
        }

        if (_edges.HasOverrun)
        {
            End(
                ScanOutcome.Failed,
                $"The trigger ran over {TriggerEdges.Capacity} edges ahead of the links; slow it down, or look for noise on its pin."
            );
            return false;
        }

        return !_bell.IsRung && _edges.TryTake(out dueAt);
    }

    private void Latch(long step, long dueAt)
    {
        var result = Plan.Stored is null ? _steps.NextResult : _storedResults[step % Plan.Steps.Count];
        var receipt = Send(step, result);
        _sequence = receipt.Sequence;
        if (step == 0 && Plan is { StartAt: null, IsTriggered: false })
        {
            // "At once" is no deadline. Starting the clock here keeps the first frame's cold code from shortening the dwells that follow.
            dueAt = receipt.HandedOverAt;
            _origin = new Origin(dueAt, UtcOf(dueAt));
        }

        var latenessUs = PreciseClock.Microseconds(receipt.HandedOverAt - dueAt);
        _lateness.Add(latenessUs);
        _tally.Add(step, result);
        Log.Add(new StepTimes(dueAt, receipt.HandedOverAt, receipt.LatchedAt, result.Blockage));
        if (latenessUs > Math.Min(Plan.DwellUs / 2, LongestGraceUs))
        {
            Interlocked.Increment(ref _lateSteps);
        }
    }

    private LatchReceipt Send(long step, in StepResult result)
    {
        var position = step % Plan.Steps.Count;
        var path = Plan.Steps[position].Command.Path;
        var options = OptionsFor(step, result.Blockage);
        var isBlank = result.Blockage is { IsBlank: true };
        if (Plan.Stored is { } stored)
        {
            return isBlank
                ? _gate.Blank(path, options)
                : _gate.Latch(stored.CodesAt((int)position), path, result.Pass, options with { Stored = (stored, (int)position) });
        }

        var receipt = isBlank ? _gate.Blank(path, options) : _gate.Latch(_steps.Next, path, result.Pass, options);
        _steps.Release();
        return receipt;
    }

    private LatchOptions OptionsFor(long step, Blockage? blockage)
    {
        if (blockage != _label.Blockage)
        {
            _label = _label with { Blockage = blockage };
        }

        return new LatchOptions
        {
            Label = _label,
            Step = step,
            IfSequence = _sequence,
        };
    }

    /// <summary>When the first step is due, on both clocks.</summary>
    private sealed record Origin(long Timestamp, DateTime Utc);

    private sealed record Ending(ScanOutcome Outcome, string? Reason);
}
