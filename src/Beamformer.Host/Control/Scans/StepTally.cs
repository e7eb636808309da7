using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>Counts a run's blocked steps, and keeps its largest phase jump. One thread adds, and no reader can hold it up.</summary>
internal sealed class StepTally
{
    public const int MaxSpans = 100;

    private readonly (long From, long To, Blockage Blockage)[] _spans = new (long, long, Blockage)[MaxSpans];
    private int _spanCount;
    private long _blanked;
    private long _dropped;
    private long _unlisted;

    // The two change together. An odd version says that they are being written.
    private PhaseJump? _largestJump;
    private long _largestJumpStep;
    private int _jumpVersion;

    public void Add(long step, in StepResult result)
    {
        if (result.Blockage is { } blockage)
        {
            Interlocked.Increment(ref blockage.IsBlank ? ref _blanked : ref _dropped);
            List(step, blockage);
        }

        if (result.Jump is { } jump && jump.SizeDeg > (_largestJump?.SizeDeg ?? -1))
        {
            Interlocked.Increment(ref _jumpVersion);
            _largestJump = jump;
            _largestJumpStep = step;
            Interlocked.Increment(ref _jumpVersion);
        }
    }

    public ScanReport WithBlockedSteps(ScanReport report) =>
        report with
        {
            BlankedSteps = Volatile.Read(ref _blanked),
            DroppedNullSteps = Volatile.Read(ref _dropped),
            Blocked =
            [
                .. _spans
                    .Take(Volatile.Read(ref _spanCount))
                    .Select(span => new BlockedSteps(span.From, span.To, span.Blockage.IsBlank, span.Blockage.Cause)),
            ],
            UnlistedBlockedSteps = Volatile.Read(ref _unlisted) is > 0 and var unlisted ? unlisted : null,
        };

    public ScanReport WithPhaseJump(ScanReport report)
    {
        for (var spin = default(SpinWait); ; spin.SpinOnce())
        {
            var version = Volatile.Read(ref _jumpVersion);
            var largest = _largestJump;
            var step = _largestJumpStep;
            Interlocked.MemoryBarrier();
            if (int.IsEvenInteger(version) && version == Volatile.Read(ref _jumpVersion))
            {
                return largest is { } jump
                    ? report with
                    {
                        PhaseJumpMaxDeg = Math.Round(jump.SizeDeg, 3),
                        PhaseJumpStep = step,
                        PhaseJumpBeam = jump.Beam + 1,
                    }
                    : report;
            }
        }
    }

    private void List(long step, Blockage blockage)
    {
        if (_spanCount > 0 && _spans[_spanCount - 1] is var last && last.To == step - 1 && last.Blockage == blockage)
        {
            Volatile.Write(ref _spans[_spanCount - 1].To, step);
        }
        else if (_spanCount < MaxSpans)
        {
            _spans[_spanCount] = (step, step, blockage);
            Interlocked.Increment(ref _spanCount);
        }
        else
        {
            Interlocked.Increment(ref _unlisted);
        }
    }
}
