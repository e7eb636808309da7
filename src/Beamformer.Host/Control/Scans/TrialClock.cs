namespace Beamformer.Host.Control.Scans;

/// <summary>
/// Times a rehearsal's steps against its allowance: half the time to the start, and no more than <paramref name="longest"/> unless the
/// steps are too slow to be made within a dwell as the scan runs.
/// </summary>
internal sealed class TrialClock(TimeProvider time, TimeSpan longest, DateTime? startAt, double dwellUs)
{
    private const int KeptTimes = 64;

    private readonly double[] _latestUs = new double[KeptTimes];
    private long _count;
    private long _startedAt;
    private double _halfLeadS;

    /// <summary>The median of the latest steps, which leaves out what only the first ones have to do.</summary>
    public double StepUs
    {
        get
        {
            var count = (int)Math.Min(_count, KeptTimes);
            return _latestUs.Take(count).Order().ElementAtOrDefault((count - 1) / 2);
        }
    }

    public void Start()
    {
        _startedAt = time.GetTimestamp();
        _halfLeadS = (startAt - time.GetUtcNow().UtcDateTime)?.TotalSeconds / 2 ?? double.PositiveInfinity;
    }

    public bool HasUsed(double share)
    {
        var usedS = time.GetElapsedTime(_startedAt).TotalSeconds;
        return usedS > share * _halfLeadS || (usedS > share * longest.TotalSeconds && StepUs <= dwellUs);
    }

    public long BeginStep() => time.GetTimestamp();

    public void EndStep(long begunAt) => _latestUs[_count++ % KeptTimes] = time.GetElapsedTime(begunAt).TotalMicroseconds;
}
