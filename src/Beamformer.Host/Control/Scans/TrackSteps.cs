using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>A step every dwell along the great circles between timed points. The last step is the last point.</summary>
internal sealed class TrackSteps : IScanSteps
{
    private const double MaxTimeS = 1e10;
    private const double OppositeDeg = 179.999;

    private readonly BeamCommand _command;
    private readonly double[] _elapsedUs;
    private readonly Pointing[] _points;
    private readonly double _dwellUs;

    public TrackSteps(TrackRequest track, double dwellUs, PencilOrders orders)
    {
        var points = track.Points;
        Require.That(
            points.Count is >= 2 and <= ScanRequest.MaxListLength,
            "points",
            $"there are {points.Count}; give 2 to {ScanRequest.MaxListLength}."
        );
        _command = InvalidInputException.Within("command", () => orders.Checked(track.Command));
        (_dwellUs, _elapsedUs, _points) = (dwellUs, new double[points.Count], new Pointing[points.Count]);
        for (var index = 0; index < points.Count; index++)
        {
            var place = $"points[{index}]";
            _points[index] = InvalidInputException.Within(place, () => Checked(points[index]));
            _elapsedUs[index] = 1e6 * (points[index].TimeS - points[0].TimeS);
            if (index > 0)
            {
                Require.That(
                    _elapsedUs[index] > _elapsedUs[index - 1],
                    $"{place}.timeS",
                    "this is not after the point before; put the points in order of time."
                );
                Require.That(
                    _points[index].IsCompass == _points[0].IsCompass,
                    place,
                    "its direction is in other terms than the first point's; use the same for all."
                );
                Require.That(
                    _points[index].OnOwnSphere.AngleToDeg(_points[index - 1].OnOwnSphere) < OppositeDeg,
                    place,
                    "it is opposite the point before, so no one great circle joins them; add a point between."
                );
            }
        }

        // A rounding error in the times must not add a step.
        var dwells = Math.Max(1, Math.Ceiling((_elapsedUs[^1] / dwellUs) - 1e-3));
        Require.That(
            dwells < IScanSteps.MaxCount,
            "points",
            $"they span over {IScanSteps.MaxCount} dwells; check that timeS is in seconds."
        );
        Count = (long)dwells + 1;
    }

    public long Count { get; }

    public ScanStep this[long index]
    {
        get
        {
            var atUs = index == Count - 1 ? _elapsedUs[^1] : index * _dwellUs;
            var found = Array.BinarySearch(_elapsedUs, atUs);
            var before = Math.Min(found < 0 ? ~found - 1 : found, _points.Length - 2);
            var fraction = (atUs - _elapsedUs[before]) / (_elapsedUs[before + 1] - _elapsedUs[before]);
            return new ScanStep(_command, _command.FrequencyHz, _points[before].Towards(_points[before + 1], fraction));
        }
    }

    private static Pointing Checked(TrackPoint point)
    {
        Require.InRange(point.TimeS, -MaxTimeS, MaxTimeS, "timeS");
        return point switch
        {
            { ThetaDeg: { } theta, PhiDeg: { } phi, AzimuthDeg: null, ElevationDeg: null } => new(
                false,
                Require.InRange(theta, 0, 180, "thetaDeg"),
                phi
            ),
            { ThetaDeg: null, PhiDeg: null, AzimuthDeg: { } azimuth, ElevationDeg: { } elevation } => new(
                true,
                Require.InRange(elevation, -90, 90, "elevationDeg"),
                azimuth
            ),
            _ => throw new InvalidInputException(
                "",
                "a point needs one whole direction; give thetaDeg and phiDeg, or azimuthDeg and elevationDeg."
            ),
        };
    }
}
