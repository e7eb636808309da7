using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// Keeps the carrier of a moving beam in phase. A polarised beam has its phase along a unit vector made of θ̂ and φ̂, which whirl round the
/// poles, so a target that passes one would see up to 180°. Turning the beam's phase against that whirl leaves the field itself steady.
/// </summary>
internal static class CarrierPhase
{
    /// <summary>Whether a beam's weights take their phase from the polarisation's unit vector towards its axis.</summary>
    public static bool FollowsPolarization(AntennaArray array, BeamCommand command, Beam beam) =>
        array.IsPolarised
        && beam.Kind is not (BeamKind.PhaseMode or BeamKind.Coefficients)
        && (beam.IsConjugate || array.Patch is not null || command.BandwidthHz > 0 || GeneralSynthesis.Fits(array, command));

    /// <summary>
    /// The phase to add to a beam that moves along a great circle, for its field to stay as it was. For a linear polarisation it is 0 or 180°.
    /// </summary>
    public static double TurnDeg(Polarization before, Direction from, Polarization after, Direction to) =>
        double.RadiansToDegrees(Overlap(before, from, after, to).Phase);

    /// <summary>One polarisation's unit vector along another's.</summary>
    public static Complex Overlap(Polarization before, Direction from, Polarization after, Direction to) =>
        ArrayResponse.Basis(before, from).Co.Along(ArrayResponse.Basis(after, to).Co);

    /// <summary>A command whose beams have moved, with their phases carried on from where they were. Both commands are valid.</summary>
    public static BeamCommand CarriedOn(AntennaArray array, BeamCommand earlier, BeamCommand moved)
    {
        if (
            PolarizationChoice.Resolve(array, earlier).Polarization is not { } before
            || PolarizationChoice.Resolve(array, moved).Polarization is not { } after
        )
        {
            return moved;
        }

        Direction AxisOf(Beam beam) => Aim.Of(beam).ToDirection(array.Mounting);

        Beam Carried(Beam was, Beam now) =>
            FollowsPolarization(array, moved, now) ? now.Advanced(TurnDeg(before, AxisOf(was), after, AxisOf(now))) : now;

        return moved with
        {
            Beams = [.. earlier.Beams.Zip(moved.Beams, Carried)],
        };
    }
}
