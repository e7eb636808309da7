using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Host.Control.Scans;

/// <summary>
/// Works a scan's steps out ahead on a thread of its own, into a ring from which the control thread takes them. So no step, however
/// heavy, stands between "safe" and the wire. Neither side allocates.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A source with no timer holds nothing, and Stop may come at any time.")]
internal sealed class StepProducer
{
    // Half of this is how long the producer may be kept from a processor without a step being late.
    private const double AheadUs = 100_000;
    private const int FewestSlots = 8;
    private const int MostCodes = 1 << 21;

    private readonly ChannelCodes[] _ring;
    private readonly StepResult[] _results;
    private readonly int _elementCount;
    private readonly int _slots;
    private readonly long? _total;
    private readonly Doorbell _roomMade = new();
    private readonly CancellationTokenSource _stop = new();
    private long _produced;
    private long _released;
    private Doorbell? _starvedTaker;
    private Doorbell? _restingProducer;
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>Starts at once. Do not make it on the control thread, whose real-time priority a new thread would inherit.</summary>
    public StepProducer(ScanPlan plan)
    {
        Plan = plan;
        _elementCount = plan.Setup.Array.Count;

        // Stored steps are needed once, to load them.
        _total = plan.Stored is null ? plan.TotalSteps : plan.Steps.Count;
        _slots = (int)Math.Max(FewestSlots, Math.Min(AheadUs / plan.DwellUs, MostCodes / _elementCount));
        _ring = new ChannelCodes[_slots * _elementCount];
        _results = new StepResult[_slots];
        new Thread(Produce) { IsBackground = true, Name = "scan steps" }.UnsafeStart();
    }

    public ScanPlan Plan { get; }

    /// <summary>The next step's codes, which stay until <see cref="Release"/>.</summary>
    public ReadOnlySpan<ChannelCodes> Next => SlotOf(_released);

    public StepResult NextResult => _results[_released % _slots];

    /// <summary>
    /// Whether <see cref="Next"/> is there. If not, <paramref name="bell"/> rings when it is. Throws what that step threw.
    /// </summary>
    public bool IsReady(Doorbell bell)
    {
        if (Volatile.Read(ref _produced) > _released)
        {
            return true;
        }

        // Set before the second look, so that a step which lands in between is seen by one side or the other.
        Interlocked.Exchange(ref _starvedTaker, bell);
        var failure = _failure;
        if (Volatile.Read(ref _produced) > _released)
        {
            return true;
        }

        failure?.Throw();
        return false;
    }

    public void Release()
    {
        // Waking the producer costs a system call, so it waits until half of the ring is free.
        if (Volatile.Read(ref _produced) - Interlocked.Increment(ref _released) <= _slots / 2)
        {
            Interlocked.Exchange(ref _restingProducer, null)?.Ring();
        }
    }

    /// <summary>Returns at once. A step that is being computed is abandoned.</summary>
    public void Stop()
    {
        _ = _stop.CancelAsync();
        _roomMade.Ring();
    }

    private Span<ChannelCodes> SlotOf(long step) => _ring.AsSpan((int)(step % _slots) * _elementCount, _elementCount);

    // Compiled once: the JIT would otherwise stop the running loop for over 10 ms to optimise it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Produce()
    {
        try
        {
            while (_produced != _total)
            {
                AwaitRoom();
                _results[_produced % _slots] = Plan.Compute(_produced, SlotOf(_produced), _stop.Token);
                Interlocked.Increment(ref _produced);
                Interlocked.Exchange(ref _starvedTaker, null)?.Ring();
            }
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
            Interlocked.Exchange(ref _starvedTaker, null)?.Ring();
        }
    }

    private void AwaitRoom()
    {
        while (IsFull() && !_stop.IsCancellationRequested)
        {
            _roomMade.Reset();
            Interlocked.Exchange(ref _restingProducer, _roomMade);
            if (IsFull() && !_stop.IsCancellationRequested)
            {
                _roomMade.Wait();
            }
        }

        _stop.Token.ThrowIfCancellationRequested();
    }

    private bool IsFull() => _produced - Volatile.Read(ref _released) == _slots;
}
