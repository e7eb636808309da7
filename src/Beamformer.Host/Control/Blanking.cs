using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control;

/// <summary>A beam of the live command that is not radiated.</summary>
/// <param name="Beam">Counted from 1.</param>
/// <param name="BlockedBy">The zone or the nulls in its way, or else why it cannot be made.</param>
internal sealed record BlankedBeam(int Beam, string BlockedBy)
{
    public override string ToString() =>
        $"Beam {Beam} was blocked by {BlockedBy}, and is blanked until it is next turned to a free direction.";
}

/// <summary>Which beams of a command a frame leaves out.</summary>
/// <param name="Whole">The command with all of its beams, each where it was last asked to be.</param>
/// <param name="Beams">At least one, in order.</param>
/// <param name="Waiting">Those of them that stay off until they are themselves turned. Any move tries the others again.</param>
internal sealed record Blanking(BeamCommand Whole, IReadOnlyList<BlankedBeam> Beams, IReadOnlyList<BlankedBeam> Waiting);
