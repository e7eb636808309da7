using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>The sum of <see cref="CarrierPhase.TurnDeg"/> over a course's steps, for any step without going through those before.</summary>
internal sealed class CoursePhase
{
    private readonly Course _course;
    private readonly Polarization _polarization;
    private readonly Mounting _mounting;

    // A circular polarisation turns steadily, and this is how far it has at each point.
    private readonly double[]? _turnsDeg;

    // A linear one only changes its sign, at these times, where a step leaps over a pole.
    private readonly double[] _flipsUs = [];

    public CoursePhase(Course course, Polarization polarization, Mounting mounting, double dwellUs)
    {
        _course = course;
        _polarization = polarization;
        _mounting = mounting;
        if (polarization is Polarization.Rhcp or Polarization.Lhcp)
        {
            _turnsDeg = new double[course.Points.Count];
            for (var point = 1; point < _turnsDeg.Length; point++)
            {
                _turnsDeg[point] = _turnsDeg[point - 1] + TurnDeg(course.Points[point - 1], course.Points[point]);
            }
        }
        else
        {
            _flipsUs =
            [
                .. Enumerable
                    .Range(0, course.Points.Count - 1)
                    .SelectMany(TimesNearestToPolesUs)
                    .Select(timeUs => Math.Floor(timeUs / dwellUs))
                    .SelectMany(step => new[] { step - 1, step, step + 1 })
                    .Distinct()
                    .Where(step => Math.Abs(TurnDeg(course.At(step * dwellUs), course.At((step + 1) * dwellUs))) > 90)
                    .Select(step => (step * dwellUs) + (1e-4 * dwellUs))
                    .Order(),
            ];
        }
    }

    public double TurnDegAt(double timeUs)
    {
        if (_turnsDeg is null)
        {
            var found = Array.BinarySearch(_flipsUs, timeUs);
            return 180 * ((found < 0 ? ~found : found) % 2);
        }

        var leg = _course.LegAt(timeUs);
        return _turnsDeg[leg] + TurnDeg(_course.Points[leg], _course.At(timeUs));
    }

    private double TurnDeg(Pointing from, Pointing to) =>
        CarrierPhase.TurnDeg(_polarization, from.Aim.ToDirection(_mounting), _polarization, to.Aim.ToDirection(_mounting));

    /// <summary>A leg's ends, and where in between it is highest or lowest along the array's axis.</summary>
    private double[] TimesNearestToPolesUs(int leg)
    {
        var from = _course.Points[leg].Aim.ToDirection(_mounting);
        var to = _course.Points[leg + 1].Aim.ToDirection(_mounting);
        var arcRad = double.DegreesToRadians(from.AngleToDeg(to));
        var turningRad = Math.Atan2(to.Unit.Z - (from.Unit.Z * Math.Cos(arcRad)), from.Unit.Z * Math.Sin(arcRad));
        var alongRad = (turningRad + Math.PI) % Math.PI;
        var startUs = _course.TimesUs[leg];
        var endUs = _course.TimesUs[leg + 1];
        return alongRad < arcRad ? [startUs, double.Lerp(startUs, endUs, alongRad / arcRad), endUs] : [startUs, endUs];
    }
}
