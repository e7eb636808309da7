using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Scans;

namespace Beamformer.Host.Control;

/// <summary>Who caused a frame, and when.</summary>
/// <param name="Source">The front door and client, such as "HTTP 127.0.0.1".</param>
/// <param name="At">When it was handed to the hardware.</param>
/// <param name="Solution">The beam, or null for the safe frame, bare codes and a scan.</param>
/// <param name="Scan">The scan that the frame is a step of. All its steps share this record, which dates from its start.</param>
internal sealed record Commanded(string Source, DateTimeOffset At, BeamSolution? Solution, ScanPlan? Scan = null);

/// <summary>How long the last beam took.</summary>
/// <param name="SolveUs">From the command to the codes.</param>
/// <param name="LatchUs">From the codes to latched chips.</param>
internal sealed record UpdateTiming(double SolveUs, double LatchUs);

/// <summary>The array at one moment. Immutable, so any thread may read it for as long as it likes.</summary>
internal sealed record ArraySnapshot(bool IsScanning, HardwareStatus Hardware, UpdateTiming? Timing)
{
    /// <summary>Null when the array went safe by itself: at start-up, or after a fault.</summary>
    public Commanded? Commanded => Hardware.Tag as Commanded;

    /// <summary>A scan's step is solved here, by whoever asks, so that the control thread never has to.</summary>
    public BeamSolution? Beam =>
        field ??= Commanded?.Scan is { } scan ? scan.Solver.Solve(scan.StepAt(Hardware.Step).ToCommand()) : Commanded?.Solution;

    public IReadOnlyList<string> Warnings => Commanded?.Scan?.Warnings ?? Commanded?.Solution?.Warnings ?? [];

    /// <summary>A scan that still waits for its time or its trigger counts as scanning, since it will key the array with no further command.</summary>
    public string State => IsScanning && Hardware.State != ArrayState.Faulted ? "scanning" : JsonFormat.NameOf(Hardware.State);

    public BeamSolution RequireBeam() => Beam ?? throw new ConflictException("No beam is latched; set one first.");
}
