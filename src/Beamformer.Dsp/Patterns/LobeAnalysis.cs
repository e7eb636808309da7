using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Patterns;

/// <summary>Measures a pattern: a grid finds the lobes, and the exact sum over the elements then refines them.</summary>
internal sealed class LobeAnalysis(FarField field, Direction[] aims)
{
    private const double PeakToleranceDeg = 5e-4;
    private const double SidelobeToleranceSteps = 0.03;
    private const int MaxClimbMoves = 200;

    // Gains this small are rounding noise, and must not move a peak along a ridge or over to its mirror image.
    private const double Better = 1 + 1e-12;

    private readonly PatternGrid _grid = field.Sample(field.ResolvingSteps);

    public BeamFigures Figures()
    {
        var map = new LobeMap(_grid);
        var aimedLobes = aims.Select(aim => Climb(aim, PeakToleranceDeg)).ToArray();
        var (peak, peakPower) = aimedLobes
            .Concat(map.HighestUnmarked().Select(start => Climb(start, PeakToleranceDeg)))
            .Aggregate((best, next) => next.Power > best.Power * (1 + 1e-6) ? next : best);
        foreach (var (top, power) in aims.Length > 1 ? [(peak, peakPower), .. aimedLobes] : new[] { (peak, peakPower) })
        {
            map.MarkMainLobe(top, power);
        }

        var sidelobePower = map.HighestUnmarked().Max(start => (double?)Climb(start, SidelobeToleranceSteps * _grid.StepDeg).Power);
        return new BeamFigures
        {
            Peak = peak,
            DirectivityDbi = field.DirectivityDbi(peak),
            LevelDb = field.LevelDb(peak),
            BeamwidthThetaDeg = field.HalfPowerWidthDeg(peak, 0),
            BeamwidthPhiDeg = field.HalfPowerWidthDeg(peak, 90),
            SidelobeDb = sidelobePower > 0 ? Units.PowerToDb(Math.Min(sidelobePower.Value / peakPower, 1)) : null,
            CrossPolarDb = field.Array.Imported is null
                ? null
                : Units.FlooredDb(field.CrossPolarAt(peak).Magnitude / field.At(peak).Magnitude),
            PointingErrorDeg = aims.Min(aim => (double?)aim.AngleToDeg(peak)),
        };
    }

    /// <summary>A compass search along great circles, which treats the poles like any other place.</summary>
    private (Direction Top, double Power) Climb(Direction start, double toleranceDeg)
    {
        var (top, power) = (start, field.PowerAt(start));
        var stepDeg = _grid.StepDeg / 2;
        for (var move = 0; move < MaxClimbMoves && stepDeg > toleranceDeg; move++)
        {
            var (centre, frame) = (top, Rotation.FromAngles(top.ThetaDeg, top.PhiDeg));
            for (var headingDeg = 0; headingDeg < 360; headingDeg += 90)
            {
                var next = frame.Apply(Direction.FromAngles(stepDeg, headingDeg));
                var nextPower = field.PowerAt(next);
                if (nextPower > power * Better)
                {
                    (top, power) = (next, nextPower);
                }
            }

            stepDeg /= top == centre ? 2 : 1;
        }

        return (top, power);
    }
}
