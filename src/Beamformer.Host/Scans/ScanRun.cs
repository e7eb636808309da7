using System.Diagnostics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Control;

namespace Beamformer.Host.Scans;

/// <summary>One run of a plan. The control thread makes it, steps it and ends it, and any thread may watch. A step allocates nothing.</summary>
internal sealed class ScanRun
{
    private const double LongestGraceUs = 1000;

    // Waking a link's thread and being woken by it cost about this much, so shorter work is not worth overlapping.
    private const double ThreadHandOverUs = 50;

    private readonly ArrayHardware _hardware;
    private readonly Doorbell _bell;
    private readonly Action _changed;
    private readonly Commanded _tag;
    private readonly TriggerEdges? _edges;
    private readonly Action _computeAhead;
    private readonly LatenessHistogram _lateness = new();
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Even steps use one, and odd steps the other, so the next can be computed while the present is still being latched.
    private readonly ChannelCodes[][] _codes;
    private long _computedStep = -1;
    private double _computeUs;
    private double _sendUs;
    private long _sequence;
    private int _storedCount;
    private long _lateSteps;
    private volatile Origin? _origin;
    private volatile Ending? _ending;

    /// <exception cref="HardwareFaultException">A link is down.</exception>
    public ScanRun(long id, ScanPlan plan, string source, ArrayHardware hardware, Doorbell bell, Action changed)
    {
        (Id, Plan, _hardware, _bell, _changed) = (id, plan, hardware, bell, changed);
        _sequence = hardware.RequireHealthy(null);
        _tag = new Commanded(source, DateTimeOffset.UtcNow, null, plan);
        _codes = [new ChannelCodes[plan.Solver.Array.Count], new ChannelCodes[plan.Solver.Array.Count]];
        _edges = plan.IsTriggered ? new TriggerEdges() : null;
        _computeAhead = ComputeAhead;
    }

    public long Id { get; }

    public ScanPlan Plan { get; }

    public StepLog Log { get; } = new();

    public bool IsRunning => _ending is null;

    /// <summary>Completes once the first step is latched, or the scan is waiting for its time or its trigger.</summary>
    public Task Started => _started.Task;

    /// <summary>The command of the last step that was latched.</summary>
    public BeamCommand? LastCommand => Log.Count is > 0 and var done ? Plan.StepAt(done - 1).ToCommand() : null;

    public ScanReport Report
    {
        get
        {
            // Read first, so that a scan that is reported as ended has its final counts.
            var ending = _ending;
            return new ScanReport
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
                Outcome = ending?.Outcome,
                Reason = ending?.Reason,
                Warnings = Plan.Warnings,
            };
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

    /// <summary>Takes steps until the bell rings, the scan ends, or it must wait for a trigger. Call it again after each ring.</summary>
    public void Continue()
    {
        try
        {
            if (IsRunning)
            {
                _hardware.RequireHealthy(_sequence);
                if (_origin is not null || TryBegin())
                {
                    TakeSteps();
                }
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever went wrong, the control thread must live to make the array safe.
            _started.TrySetException(error);
            End(
                ScanOutcome.Failed,
                error is InvalidInputException bad ? $"Step {Log.Count} cannot be steered: {bad.Problem}" : error.Message
            );
        }
    }

    /// <summary>Leaves the last frame latched. Only the first call counts.</summary>
    public void End(ScanOutcome outcome, string? reason)
    {
        if (IsRunning)
        {
            _ending = new Ending(outcome, reason);
            if (!Started.IsCompleted)
            {
                _started.SetException(new ConflictException($"The scan did not start. {reason}"));
            }

            _changed();
        }
    }

    private bool TryBegin()
    {
        for (; Plan.Stored is { } stored && _storedCount < Plan.Steps.Count; _storedCount++)
        {
            if (_bell.IsRung)
            {
                return false;
            }

            var step = Plan.Steps[_storedCount];
            Plan.Compute(_storedCount, _codes[0]);
            _hardware.Store(stored, _storedCount, _codes[0], step.Command.Path, _sequence);
        }

        Compute(0);
        var (now, utcNow) = (Stopwatch.GetTimestamp(), DateTime.UtcNow);
        var startAt = Plan.StartAt ?? utcNow;
        _origin = new Origin(now + PreciseClock.Ticks((startAt - utcNow).TotalMicroseconds), startAt);
        _edges?.Open(_origin.Timestamp);
        if (Plan.IsTriggered || Plan.StartAt is not null)
        {
            _started.SetResult();
        }

        return true;
    }

    // Compiled once, here and in the wait: the JIT would otherwise stop a running loop for over 10 ms to optimise it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeSteps()
    {
        while (Log.Count != Plan.TotalSteps)
        {
            Compute(Log.Count);
            if (!TryAwaitStep(out var dueAt))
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
        if (_edges is { HasOverrun: true })
        {
            End(
                ScanOutcome.Failed,
                $"The trigger ran over {TriggerEdges.Capacity} edges ahead of the links; slow it down, or look for noise on its pin."
            );
            return false;
        }

        return _edges is null ? PreciseClock.WaitUntil(dueAt, _bell) : !_bell.IsRung && _edges.TryTake(out dueAt);
    }

    private void Latch(long step, long dueAt)
    {
        var position = step % Plan.Steps.Count;
        var overlaps =
            step + 1 != Plan.TotalSteps && Math.Min(_computeUs, _sendUs) > ThreadHandOverUs && _computeUs + _sendUs > 0.75 * Plan.DwellUs;
        var receipt = _hardware.LatchWith(
            Plan.Stored is { } stored ? stored.CodesAt((int)position) : _codes[step & 1],
            Plan.Steps[position].Command.Path,
            new LatchOptions
            {
                Tag = _tag,
                Step = step,
                IfSequence = _sequence,
                Meanwhile = overlaps ? _computeAhead : null,
                Stored = Plan.Stored is null ? null : (Plan.Stored, (int)position),
            }
        );
        _sequence = receipt.Sequence;
        if (step == 0 && Plan is { StartAt: null, IsTriggered: false })
        {
            // "At once" is no deadline. Starting the clock here keeps the first frame's cold code from shortening the dwells that follow.
            (dueAt, _origin) = (receipt.HandedOverAt, new Origin(receipt.HandedOverAt, UtcOf(receipt.HandedOverAt)));
        }

        _sendUs = Smoothed(_sendUs, receipt.LatchedAt - receipt.HandedOverAt);

        var latenessUs = PreciseClock.Microseconds(receipt.HandedOverAt - dueAt);
        _lateness.Add(latenessUs);
        Log.Add(new StepTimes(dueAt, receipt.HandedOverAt, receipt.LatchedAt));
        if (latenessUs > Math.Min(Plan.DwellUs / 2, LongestGraceUs))
        {
            Interlocked.Increment(ref _lateSteps);
        }
    }

    private void Compute(long step)
    {
        if (Plan.Stored is null && _computedStep != step)
        {
            var began = Stopwatch.GetTimestamp();
            Plan.Compute(step, _codes[step & 1]);
            (_computedStep, _computeUs) = (step, Smoothed(_computeUs, Stopwatch.GetTimestamp() - began));
        }
    }

    private void ComputeAhead()
    {
        try
        {
            Compute(Log.Count + 1);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The links are still sending. The step is computed again in its turn, and ends the scan then.
        }
    }

    // One pre-empted step must not change how the following ones are sent.
    private static double Smoothed(double averageUs, long ticks) =>
        double.Lerp(averageUs, Math.Min(PreciseClock.Microseconds(ticks), (2 * averageUs) + ThreadHandOverUs), 0.25);

    /// <summary>When the first step is due, on both clocks.</summary>
    private sealed record Origin(long Timestamp, DateTime Utc);

    private sealed record Ending(ScanOutcome Outcome, string? Reason);
}
