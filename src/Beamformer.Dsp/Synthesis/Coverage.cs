using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Where a survey looked. Its accuracy was found between those directions, and does not hold far from them.</summary>
/// <param name="ThetaDeg">Of each direction.</param>
/// <param name="PhiDeg">Of each direction.</param>
/// <param name="UnseenError">How much the elements differ from each other, which is their error where nobody looked.</param>
internal sealed record Coverage(IReadOnlyList<double> ThetaDeg, IReadOnlyList<double> PhiDeg, double UnseenError)
{
    // An element's own pattern is new after about this angle.
    private const double RippleWidthDeg = 30;
    private const double WideGapDeg = 45;
    private const double HiddenVariety = 0.04;

    // An even spread leaves no direction farther from one than this part of the spacing.
    private const double GapPerSpacing = 0.7;

    private readonly Direction[] _directions = [.. ThetaDeg.Zip(PhiDeg, Direction.FromAngles)];

    internal bool IsPartial => GeodesicSphere.Directions(3).Max(GapDeg) > WideGapDeg;

    private double SpacingDeg =>
        _directions.Average(direction => _directions.Select(direction.AngleToDeg).Where(angleDeg => angleDeg > 0).DefaultIfEmpty().Min());

    /// <summary>Some differences, such as a misplacement across a turntable's plane, do not show in what was seen.</summary>
    public static Coverage Of(IEnumerable<Direction> directions, double seenVariety)
    {
        var unseenError = Math.Round(double.Hypot(seenVariety, HiddenVariety), 5);
        var all = directions.ToArray();
        return new([.. all.Select(one => Math.Round(one.ThetaDeg, 1))], [.. all.Select(one => Math.Round(one.PhiDeg, 1))], unseenError);
    }

    /// <summary>For each direction, the relative error beyond the measured one.</summary>
    public Func<Direction, double> ExtraErrors()
    {
        var coveredDeg = Math.Min(GapPerSpacing * SpacingDeg, WideGapDeg / 2);
        return direction =>
        {
            var widths = Math.Max(0, GapDeg(direction) - coveredDeg) / RippleWidthDeg;
            return UnseenError * Math.Sqrt(1 - Math.Exp(-2 * widths * widths));
        };
    }

    public Coverage Validated()
    {
        Require.That(ThetaDeg.Count > 0 && ThetaDeg.Count == PhiDeg.Count, "coverage", "it should have a θ and a φ for each direction.");
        return this;
    }

    private double GapDeg(Direction direction) => _directions.Min(direction.AngleToDeg);
}
