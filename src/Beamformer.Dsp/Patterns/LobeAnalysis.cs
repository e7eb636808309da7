using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Patterns;

/// <summary>Measures a pattern: a grid finds the lobes, and the exact sum over the elements then refines them.</summary>
/// <param name="field">The pattern.</param>
/// <param name="aims">Where beams were sent.</param>
/// <param name="isAimless">Whether it is known to have no aim, so that none of its high lobes is less wanted than another.</param>
internal sealed class LobeAnalysis(FarField field, Direction[] aims, bool isAimless)
{
    private const double PeakToleranceDeg = 5e-4;
    private const double SidelobeToleranceSteps = 0.03;
    private const int MaxClimbMoves = 200;
    private const double RoundLobeRatio = 1.25;

    // A linear polarisation's is infinite.
    private const double MostAxialRatioDb = 99;

    // Gains this small are rounding noise, and must not move a peak along a ridge or over to its mirror image.
    private const double Better = 1 + 1e-12;

    private readonly PatternGrid _grid = field.Sample(field.ResolvingSteps);
    private readonly PowerBudget? _budget = field.Array.Rf is { } rf
        ? new PowerBudget(rf, field.Array, field.FrequencyHz, field.DrivePower)
        : null;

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

        if (isAimless)
        {
            map.MarkAllAboveHalf(peakPower);
        }

        var sidelobePower = map.HighestUnmarked().Max(start => (double?)Climb(start, SidelobeToleranceSteps * _grid.StepDeg).Power);
        var thetaWidthDeg = field.HalfPowerWidthDeg(peak, 0);
        var phiWidthDeg = field.HalfPowerWidthDeg(peak, 90);
        var atPeak = Towards(peak, peak);
        return new BeamFigures
        {
            Peak = peak,
            DirectivityDbi = atPeak.DirectivityDbi,
            LevelDb = atPeak.LevelDb,
            BeamwidthDeg = MeanWidthDeg(thetaWidthDeg, phiWidthDeg),
            BeamwidthThetaDeg = thetaWidthDeg,
            BeamwidthPhiDeg = phiWidthDeg,
            SidelobeDb = sidelobePower > 0 ? Units.PowerToDb(Math.Min(sidelobePower.Value / peakPower, 1)) : null,
            CrossPolarDb = atPeak.CrossPolarDb,
            AxialRatioDb = atPeak.AxialRatioDb,
            EirpDbm = atPeak.EirpDbm,
            RealisedGainDbi = atPeak.RealisedGainDbi,
            GOverTDbK = atPeak.GOverTDbK,
            ElementGainDbi = _budget?.ElementGainDbi,
            PointingErrorDeg = aims.Min(aim => (double?)aim.AngleToDeg(peak)),
            Beams = [.. aims.Zip(aimedLobes, (aim, lobe) => Towards(aim, lobe.Top))],
        };
    }

    /// <summary>A cut that runs along a ring and then leaves it has a width, but not one that describes the lobe.</summary>
    private double? MeanWidthDeg(double? thetaWidthDeg, double? phiWidthDeg)
    {
        double?[] widthsDeg = [thetaWidthDeg, phiWidthDeg];
        return isAimless && widthsDeg.Max() > RoundLobeRatio * widthsDeg.Min() ? null : widthsDeg.Average();
    }

    private AimFigures Towards(Direction aim, Direction top)
    {
        var (co, cross, fullDrive) = field.Sum(aim);
        var fieldDb = Units.FlooredDb(co.Magnitude);
        var isPolarised = field.Array.IsPolarised;
        return new AimFigures
        {
            Aim = aim,
            DirectivityDbi = fieldDb - Units.PowerToDb(field.MeanPower),
            LevelDb = fullDrive > 0 ? Units.FlooredDb(co.Magnitude / fullDrive) : fieldDb,
            PointingErrorDeg = aim.AngleToDeg(top),
            CrossPolarDb = isPolarised && co != 0 ? Units.FlooredDb(cross.Magnitude / co.Magnitude) : null,
            AxialRatioDb = isPolarised && co != 0 ? AxialRatioDb(co, cross) : null,
            EirpDbm = _budget?.EirpDbm(fieldDb),
            RealisedGainDbi = _budget?.RealisedGainDbi(fieldDb),
            GOverTDbK = _budget?.GOverTDbK(fieldDb),
        };
    }

    private double AxialRatioDb(Complex co, Complex cross)
    {
        var isCircular = field.Polarization is Polarization.Rhcp or Polarization.Lhcp;
        var oneHand = isCircular ? co.Magnitude : (co + (Complex.ImaginaryOne * cross)).Magnitude;
        var otherHand = isCircular ? cross.Magnitude : (co - (Complex.ImaginaryOne * cross)).Magnitude;
        return Math.Min(Units.AmplitudeToDb((oneHand + otherHand) / Math.Abs(oneHand - otherHand)), MostAxialRatioDb);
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
