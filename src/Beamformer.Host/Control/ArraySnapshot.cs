using System.Numerics;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Control;

/// <summary>Who caused a frame, and when.</summary>
/// <param name="Source">The front door and client, such as "HTTP 127.0.0.1".</param>
/// <param name="At">When it was handed to the hardware.</param>
internal sealed record Commanded(string Source, DateTimeOffset At) : IFrameLabel
{
    /// <summary>The beam, or null for the safe frame, bare codes and a scan.</summary>
    public BeamSolution? Solution { get; init; }

    /// <summary>The scan that the frame is a step of. The record dates from its start.</summary>
    public ScanPlan? Scan { get; init; }

    /// <summary>What blocked the scan's step.</summary>
    public Blockage? Blockage { get; init; }

    /// <summary>The beams that a tracker has turned to where they are blocked. The solution is that of the others, if there are any.</summary>
    public Blanking? Blanking { get; init; }

    /// <summary>Elements have been disabled since, and muted in the frame.</summary>
    public bool IsMuted { get; init; }
}

/// <summary>The array at one moment. Any thread may read it for as long as it likes.</summary>
internal sealed record ArraySnapshot
{
    public required ArraySetup Setup { get; init; }

    public required HardwareStatus Hardware { get; init; }

    /// <summary>The running scan, or else the last one. Its steps signal no change, so watchers set their own pace.</summary>
    public required ScanRun? Scan { get; init; }

    public required bool IsScanning { get; init; }

    public required bool IsMeasuring { get; init; }

    public required LastSteering Steering { get; init; }

    public required BareCodes? BareCodes { get; init; }

    /// <summary>Null when the array went safe by itself: at start-up, or after a fault.</summary>
    public Commanded? Commanded => Hardware.Label as Commanded;

    /// <summary>
    /// A scan that still waits for its time or its trigger counts as scanning, since it will key the array with no further command.
    /// </summary>
    public string State => IsScanning && Hardware.State != ArrayState.Faulted ? "scanning" : JsonFormat.NameOf(Hardware.State);

    public bool IsActive => Hardware.State == ArrayState.Active;

    /// <summary>Whether the array is keyed, or will be with no further command.</summary>
    public bool IsOn => State is "active" or "scanning";

    public bool HoldsBeam => Commanded is { Solution: not null } or { Scan: not null } or { Blanking: not null };

    /// <summary>Whether every beam is blanked. The chips then hold the safe frame, but the array is still active.</summary>
    public bool IsAllBlanked => Commanded is { Blockage.IsBlank: true } or { Blanking: not null, Solution: null };

    public IReadOnlyList<BlankedBeam> BlankedBeams =>
        Commanded is { Blockage: { IsBlank: true } blockage, Scan: { } scan }
            ? [.. scan.StepAt(Hardware.Step).Command.Beams.Select((_, index) => new BlankedBeam(index + 1, blockage.Cause))]
            : Commanded?.Blanking?.Beams ?? [];

    /// <summary>
    /// The command that gives the latched frame, or would if it were not all blanked. Null for the safe frame and bare codes.
    /// </summary>
    public BeamCommand? LatchedCommand =>
        Commanded?.Scan?.StepAt(Hardware.Step).ToCommand() is { } step
            ? Commanded.Blockage?.Reduced(step) ?? step
            : Commanded?.Solution?.Command ?? Commanded?.Blanking?.Whole;

    public ScanReport ScanReport => Scan?.Report ?? new ScanReport();

    public IReadOnlyList<string> BeamWarnings =>
        [.. BlockageWarnings(), .. PresentScan?.BeamWarnings ?? Commanded?.Solution?.Warnings ?? []];

    /// <summary>About the calibration itself, and about using it for the present beam or scan.</summary>
    public IReadOnlyList<string> CalibrationWarnings => [.. Setup.CalibrationWarnings, .. CalibrationWarningsOfUse()];

    private ScanPlan? PresentScan => IsScanning ? Scan?.Plan : Commanded?.Scan;

    /// <summary>The latched beam, if one is on. A scan's step is solved here, so call this from the solver queue.</summary>
    public BeamSolution? SolveBeam(CancellationToken cancellation)
    {
        if (IsAllBlanked)
        {
            return null;
        }

        var beam = Commanded?.Scan is { } scan ? scan.Setup.Solver.SolveCancellably(LatchedCommand!, cancellation) : Commanded?.Solution;
        return Commanded is { IsMuted: true } ? beam?.WithCodes(Hardware.Codes) : beam;
    }

    /// <summary>Each channel's gain at the latched codes, by the calibration of the latched path.</summary>
    public Complex[] LatchedDrives(double frequencyHz) => Setup.Solver.For(Hardware.Path ?? default).DrivesOf(Hardware.Codes, frequencyHz);

    public void RequireNotMeasuring()
    {
        if (IsMeasuring)
        {
            throw Reservation.Refusal();
        }
    }

    private IEnumerable<string> BlockageWarnings() =>
        Commanded?.Blockage switch
        {
            null => BlankedBeams.Select(beam => beam.ToString()),
            { IsBlank: true } blank => [$"The scan's step is blanked, as it is blocked by {blank.Cause}."],
            var dropped => [$"The scan's step goes without {dropped.Cause}."],
        };

    private IEnumerable<string> CalibrationWarningsOfUse()
    {
        if (PresentScan is { } scan)
        {
            return scan.CalibrationWarnings;
        }

        return Commanded?.Solution is { } beam ? Setup.CalibrationWarningsFor(beam.Command) : [];
    }
}
