namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>Judges from the positions that are polled during one move whether it is over. Times count from the move's start.</summary>
internal sealed class Arrival(Pose start, Pose target, PositionerOptions options)
{
    private const double NearDeg = 5;

    private static readonly TimeSpan LeastSteady = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LeastStall = TimeSpan.FromSeconds(5);

    private Pose _still = start;
    private TimeSpan _changedAt;
    private TimeSpan _longestStep;
    private TimeSpan _stillFor;
    private bool _hasFractions;

    public double MissDeg { get; private set; } = start.ApartDeg(target);

    /// <summary>Within the tolerance is not enough, since a probe that still moves spoils the phases.</summary>
    public bool IsOver => MissDeg <= options.ToleranceDeg && _stillFor >= (options.Steady ?? SteadyEnough);

    /// <summary>It has stopped close by, as one with a dead band does. Further off, it may be one that starts slowly.</summary>
    public bool HasStoppedShort => MissDeg > options.ToleranceDeg && MissDeg <= NearDeg && _stillFor >= LeastStall + (3 * _longestStep);

    /// <summary>One that counts in whole degrees moves on, unseen, for as long as a degree has been taking.</summary>
    private TimeSpan SteadyEnough => _hasFractions ? LeastSteady : LeastSteady + (1.5 * _longestStep);

    public void Observe(Pose now, TimeSpan elapsed)
    {
        _hasFractions |= !double.IsInteger(now.AzimuthDeg) || !double.IsInteger(now.ElevationDeg);
        if (now.ApartDeg(_still) > Math.Min(0.5, options.ToleranceDeg / 10))
        {
            _longestStep = TimeSpan.FromTicks(Math.Max(_longestStep.Ticks, (elapsed - _changedAt).Ticks));
            _changedAt = elapsed;
            _still = now;
        }

        _stillFor = elapsed - _changedAt;
        MissDeg = now.ApartDeg(target);
    }
}
