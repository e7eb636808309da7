using Beamformer.Dsp;

namespace Beamformer.Host.Control.Scans;

/// <summary>The great circles between one beam's timed points. Before the first it waits there, and after the last it stays there.</summary>
internal sealed class Course
{
    private const double MaxTimeS = 1e10;
    private const double OppositeDeg = 179.999;

    private readonly double[] _timesUs;
    private readonly Pointing[] _points;

    /// <summary>Its times count from <paramref name="startS"/>, which is when the whole track starts.</summary>
    public Course(IReadOnlyList<TrackPoint> points, double startS)
    {
        Require.That(
            points.Count is >= 2 and <= ScanRequest.MaxListLength,
            "points",
            $"there are {points.Count}; give 2 to {ScanRequest.MaxListLength}."
        );
        _timesUs = new double[points.Count];
        _points = new Pointing[points.Count];
        for (var index = 0; index < points.Count; index++)
        {
            var place = $"points[{index}]";
            _points[index] = InvalidInputException.Within(place, () => Checked(points[index]));
            _timesUs[index] = 1e6 * (points[index].TimeS - startS);
            if (index > 0)
            {
                Require.That(
                    points[index].TimeS > points[index - 1].TimeS,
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
    }

    public IReadOnlyList<double> TimesUs => _timesUs;

    public IReadOnlyList<Pointing> Points => _points;

    /// <summary>The point that starts the great circle which the beam is on at a time.</summary>
    public int LegAt(double timeUs)
    {
        var found = Array.BinarySearch(_timesUs, timeUs);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, _points.Length - 2);
    }

    public Pointing At(double timeUs)
    {
        var leg = LegAt(timeUs);
        var fraction = timeUs >= _timesUs[leg + 1] ? 1 : (timeUs - _timesUs[leg]) / (_timesUs[leg + 1] - _timesUs[leg]);
        return _points[leg].Towards(_points[leg + 1], fraction);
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
