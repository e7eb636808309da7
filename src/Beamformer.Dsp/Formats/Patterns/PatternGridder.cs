using System.Numerics;
using Beamformer.Dsp.Elements;
using static System.FormattableString;

namespace Beamformer.Dsp.Formats.Patterns;

/// <summary>Puts one frequency's rows, in any order and any range of angles, on the regular grid, or says why they make none.</summary>
internal sealed class PatternGridder(PatternBlock block, string source, List<string> warnings)
{
    // NEC-2 prints angles to 0.01°.
    private const double ToleranceDeg = 0.02;
    private const double CoarseStepDeg = 30;

    // Shares of the peak. A measured seam drifts a little, while a wrong sign or another element's rows differ by far more.
    private const double RepeatTolerance = 1e-3;
    private const double SeamTolerance = 0.1;
    private const double PoleTolerance = 0.25;

    private readonly PatternPoint[] _points = [.. block.Points.Select(Folded)];
    private readonly double _peak = block.Points.Max(point => point.Magnitude);

    public PatternSamples ToGrid()
    {
        var rings = Distinct(_points.Select(point => (point.ThetaDeg, point.Line)));
        var meridians = Distinct(_points.Where(point => !IsPole(point.ThetaDeg)).Select(point => (point.PhiDeg, point.Line)));
        var first = _points[0].Line;
        Check(rings.Count > 1 || meridians.Count > 1, first, "the pattern has one direction only; export the whole sphere.");
        Check(
            rings.Count > 1 && meridians.Any(meridian => Math.Abs(Math.IEEERemainder(meridian.Deg - meridians[0].Deg, 180)) > ToleranceDeg),
            first,
            "the pattern is one cut only, which says nothing of other directions; export the whole sphere."
        );
        Check(rings.Count > 2, first, "the pattern has fewer than three values of θ; export it in finer steps.");
        Check(_peak > 0, first, "the field is zero in every direction; check that the antenna was driven.");

        var (thetaStepDeg, phiStepDeg) = (ThetaStep(rings), PhiStep(meridians));
        var phiStartDeg = meridians[0].Deg;
        var cells = Cells(thetaStepDeg, phiStartDeg, phiStepDeg, meridians.Count);
        for (var row = 0; row < rings.Count; row++)
        {
            for (var column = 0; column < meridians.Count && !IsPole(rings[row].Deg); column++)
            {
                if (!cells.ContainsKey((row, column)))
                {
                    throw Refusal(
                        rings[row].Line,
                        Invariant(
                            $"the grid has a hole: this θ has no row for the direction θ {rings[row].Deg:0.###}°, φ {meridians[column].Deg:0.###}°; export every point."
                        )
                    );
                }
            }
        }

        var (eTheta, ePhi) = (new Complex[rings.Count, meridians.Count], new Complex[rings.Count, meridians.Count]);
        for (var row = 0; row < rings.Count; row++)
        {
            var pole = IsPole(rings[row].Deg) ? Pole(rings[row].Deg) : default;
            for (var column = 0; column < meridians.Count; column++)
            {
                var point = cells.TryGetValue((row, column), out var index)
                    ? _points[index]
                    : Turned(pole, phiStartDeg + (column * phiStepDeg));
                (eTheta[row, column], ePhi[row, column]) = (point.ETheta, point.EPhi);
            }
        }

        if (!IsPole(rings[^1].Deg))
        {
            warnings.Add(Invariant($"the pattern stops at θ {rings[^1].Deg:0.###}°, and is taken as zero beyond."));
        }

        if (Math.Max(thetaStepDeg, phiStepDeg) > CoarseStepDeg)
        {
            warnings.Add(
                Invariant(
                    $"steps of {thetaStepDeg:0.###}° in θ and {phiStepDeg:0.###}° in φ are coarse, so the field between them is a guess."
                )
            );
        }

        return new PatternSamples(block.FrequencyHz, thetaStepDeg, phiStartDeg, eTheta, ePhi);
    }

    private static bool IsPole(double thetaDeg) => thetaDeg is < ToleranceDeg or > 180 - ToleranceDeg;

    /// <summary>(−θ, φ) is the direction (θ, φ + 180°), where both unit vectors point the other way.</summary>
    private static PatternPoint Folded(PatternPoint point)
    {
        var thetaDeg = point.ThetaDeg is >= -ToleranceDeg and <= 180 + ToleranceDeg
            ? Math.Abs(point.ThetaDeg)
            : Math.IEEERemainder(point.ThetaDeg, 360);
        var (sign, phiDeg) = thetaDeg < 0 ? (-1, point.PhiDeg + 180) : (1, point.PhiDeg);
        phiDeg -= 360 * Math.Floor((phiDeg + ToleranceDeg) / 360);
        return new PatternPoint(point.Line, sign * thetaDeg, phiDeg, sign * point.ETheta, sign * point.EPhi);
    }

    /// <summary>The same field at a pole, along the unit vectors of another φ.</summary>
    private static PatternPoint Turned(PatternPoint pole, double phiDeg)
    {
        var (sin, cos) = Units.SinCosDeg(pole.ThetaDeg < 90 ? phiDeg - pole.PhiDeg : pole.PhiDeg - phiDeg);
        return pole with
        {
            PhiDeg = phiDeg,
            ETheta = (cos * pole.ETheta) + (sin * pole.EPhi),
            EPhi = (cos * pole.EPhi) - (sin * pole.ETheta),
        };
    }

    private static List<(double Deg, int Line)> Distinct(IEnumerable<(double Deg, int Line)> angles)
    {
        var distinct = new List<(double Deg, int Line)>();
        foreach (var angle in angles.DistinctBy(angle => angle.Deg).OrderBy(angle => angle.Deg))
        {
            if (distinct.Count == 0 || angle.Deg - distinct[^1].Deg > ToleranceDeg)
            {
                distinct.Add(angle);
            }
        }

        return distinct;
    }

    private double Difference(PatternPoint a, PatternPoint b) =>
        Math.Sqrt((a.ETheta - b.ETheta).Power() + (a.EPhi - b.EPhi).Power()) / _peak;

    private PatternPoint Pole(double thetaDeg)
    {
        PatternPoint[] given = [.. _points.Where(point => Math.Abs(point.ThetaDeg - thetaDeg) <= ToleranceDeg)];
        if (given.Any(point => Difference(point, Turned(given[0], point.PhiDeg)) > PoleTolerance))
        {
            warnings.Add(
                Invariant(
                    $"at θ {thetaDeg:0}° the field changes with φ, though that is one direction. Check that the columns are Eθ and Eφ, and not co- and cross-polar."
                )
            );
        }

        return given[0];
    }

    private double ThetaStep(List<(double Deg, int Line)> rings)
    {
        Check(
            rings[0].Deg < ToleranceDeg,
            rings[0].Line,
            Invariant($"the pattern starts at θ {rings[0].Deg:0.###}°, which leaves a hole round +z; export it from θ 0°.")
        );
        RequireEven(rings, "θ");
        var stepDeg = 180 / Math.Round(180 * (rings.Count - 1) / rings[^1].Deg);
        Check(
            rings.Index().All(ring => Math.Abs(ring.Item.Deg - (ring.Index * stepDeg)) <= ToleranceDeg),
            rings[1].Line,
            Invariant(
                $"the step of {rings[1].Deg:0.###}° in θ does not divide 180°; use one such as 2° or 5°, and put [rad] in the heading if these are radians."
            )
        );
        return stepDeg;
    }

    private double PhiStep(List<(double Deg, int Line)> meridians)
    {
        var gaps = meridians
            .Select((meridian, index) => (After: meridian, Deg: (meridians[(index + 1) % meridians.Count].Deg - meridian.Deg + 360) % 360))
            .ToArray();
        var (widest, narrowestDeg) = (gaps.MaxBy(gap => gap.Deg), gaps.Min(gap => gap.Deg));
        Check(
            gaps.Count(gap => gap.Deg > narrowestDeg + (2 * ToleranceDeg)) != 1,
            widest.After.Line,
            Invariant(
                $"the grid has a hole: nothing lies in the {widest.Deg:0.###}° after φ {widest.After.Deg:0.###}°; export the whole turn in even steps."
            )
        );
        RequireEven(meridians, "φ");
        var stepDeg = 360.0 / meridians.Count;
        Check(
            meridians.Index().All(meridian => Math.Abs(meridian.Item.Deg - meridians[0].Deg - (meridian.Index * stepDeg)) <= ToleranceDeg),
            meridians[1].Line,
            "the grid is uneven: its step in φ does not divide 360°; use one such as 2° or 5°."
        );
        return stepDeg;
    }

    private void RequireEven(List<(double Deg, int Line)> angles, string name)
    {
        var stepDeg = angles[1].Deg - angles[0].Deg;
        foreach (var (before, after) in angles.Zip(angles.Skip(1)))
        {
            if (Math.Abs(after.Deg - before.Deg - stepDeg) > 2 * ToleranceDeg)
            {
                throw Refusal(
                    after.Line,
                    Invariant(
                        $"the grid is uneven: {name} goes from {before.Deg:0.###}° to {after.Deg:0.###}°, but its first step is {stepDeg:0.###}°; export or resample it in even steps."
                    )
                );
            }
        }
    }

    /// <summary>The point in each cell. It is sparse, so that scattered points cannot claim a huge grid.</summary>
    private Dictionary<(int Row, int Column), int> Cells(double thetaStepDeg, double phiStartDeg, double phiStepDeg, int columns)
    {
        var cells = new Dictionary<(int, int), int>();
        foreach (var (index, point) in _points.Index())
        {
            var column = (point.PhiDeg - phiStartDeg) / phiStepDeg;
            var cell = ((int)Math.Round(point.ThetaDeg / thetaStepDeg), ((int)Math.Round(column) + columns) % columns);
            var isOffGrid = IsPole(point.ThetaDeg) && Math.Abs(column - Math.Round(column)) * phiStepDeg > 2 * ToleranceDeg;
            if (isOffGrid || cells.TryAdd(cell, index))
            {
                continue;
            }

            var (earlier, later) = (block.Points[cells[cell]], block.Points[index]);
            var isRepeat = earlier.ThetaDeg == later.ThetaDeg && earlier.PhiDeg == later.PhiDeg;
            if (Difference(_points[cells[cell]], point) > (isRepeat ? RepeatTolerance : SeamTolerance))
            {
                throw Refusal(
                    point.Line,
                    $"this is the direction of line {earlier.Line} again, with another field; keep one port to a file, and give each frequency."
                );
            }
        }

        return cells;
    }

    private void Check(bool condition, int line, string problem) => Require.That(condition, $"{source}, line {line}", problem);

    private InvalidInputException Refusal(int line, string problem) => new($"{source}, line {line}", problem);
}
