namespace Beamformer.Host.Control.Scans;

/// <summary>Times a rehearsal's steps against its allowance: the least of <paramref name="longest"/> and half the time to the start.</summary>
internal sealed class TrialClock(TimeProvider time, TimeSpan longest, DateTime? startAt)
{
    private const int KeptTimes = 64;

    private readonly double[] _latestUs = new double[KeptTimes];
    private long _count;
    private long _startedAt;
    private double _allowanceS;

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
        var leadS = (startAt - time.GetUtcNow().UtcDateTime)?.TotalSeconds ?? double.PositiveInfinity;
        _allowanceS = Math.Min(longest.TotalSeconds, leadS / 2);
    }

    public bool HasUsed(double share) => time.GetElapsedTime(_startedAt).TotalSeconds > share * _allowanceS;

    public long BeginStep() => time.GetTimestamp();

    public void EndStep(long begunAt) => _latestUs[_count++ % KeptTimes] = time.GetElapsedTime(begunAt).TotalMicroseconds;
}
