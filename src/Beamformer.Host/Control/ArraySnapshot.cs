using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;

namespace Beamformer.Host.Control;

/// <summary>Who caused a frame, and when.</summary>
/// <param name="Source">The front door and client, such as "HTTP 127.0.0.1".</param>
/// <param name="At">When it was handed to the hardware.</param>
/// <param name="Solution">The beam, or null for the safe frame and for bare codes.</param>
internal sealed record Commanded(string Source, DateTimeOffset At, BeamSolution? Solution);

/// <summary>How long the last beam took.</summary>
/// <param name="SolveUs">From the command to the codes.</param>
/// <param name="LatchUs">From the codes to latched chips.</param>
internal sealed record UpdateTiming(double SolveUs, double LatchUs);

/// <summary>The array at one moment. Immutable, so any thread may read it for as long as it likes.</summary>
internal sealed record ArraySnapshot(HardwareStatus Hardware, UpdateTiming? Timing)
{
    /// <summary>Null when the array went safe by itself: at start-up, or after a fault.</summary>
    public Commanded? Commanded => Hardware.Tag as Commanded;

    public BeamSolution? Beam => Commanded?.Solution;

    public BeamSolution RequireBeam() => Beam ?? throw new ConflictException("No beam is latched; set one first.");
}
