using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

/// <summary>
/// The circle round a phase mode's axis that goes through its peak. Along it the phase makes just m turns, where a great circle would
/// add half a turn at each null that it crosses.
/// </summary>
internal sealed class ModeRing(Rotation frame, double coneDeg)
{
    /// <summary>Null unless the first beam is a phase mode that turns.</summary>
    public static ModeRing? Of(BeamSolution solution, Mounting mounting, Direction peak)
    {
        if (solution.Beams[0] is not { Kind: BeamKind.PhaseMode, M: not (null or 0) } mode)
        {
            return null;
        }

        var frame = WantedPattern.RotationOf(mode, mounting);
        return new ModeRing(frame, frame.Axis.AngleToDeg(peak));
    }

    /// <summary><paramref name="anglesDeg"/> are the mode's own φ.</summary>
    public IEnumerable<Direction> Directions(IEnumerable<double> anglesDeg) =>
        anglesDeg.Select(angleDeg => frame.Apply(Direction.FromAngles(coneDeg, angleDeg)));
}
