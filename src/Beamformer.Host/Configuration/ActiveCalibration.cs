using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Configuration;

/// <summary>A calibration that has been applied to the array. Its file, which may be very large, is not kept.</summary>
internal sealed record ActiveCalibration(CalibrationSummary Summary, BeamSolver Solver, IReadOnlyList<string> Lasting)
{
    public IEnumerable<string> Warnings =>
        Solver.Array.Unused.Except(Solver.Array.Disabled) is { IsEmpty: false } idle
            ? Lasting.Append(
                $"No weight goes to element{(idle.Count == 1 ? "" : "s")} {NumberList.Format(idle)}: the {JsonFormat.NameOf(Summary.Path)} calibration "
                    + "found a fault there, or left out what was disabled. Disable what is faulty, or mend it and calibrate again."
            )
            : Lasting;

    public static ActiveCalibration Of(CalibrationFile file, BeamSolver nominal)
    {
        var solver = file.ApplyTo(nominal);
        var wrongSigns = file
            .Result.Findings.Where(finding => finding.Kind == FindingKind.WrongSign)
            .Select(finding => $"When the array was calibrated: {finding.Message}");
        return new ActiveCalibration(CalibrationSummary.Of(file), solver, [.. wrongSigns, .. solver.Scope!.Changes]);
    }
}
