using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Configuration;

/// <param name="Version">Of the format.</param>
/// <param name="Id">Counts from 1 for each array. It is 0 for one that has not been stored.</param>
/// <param name="Array">The name of the state folder of the array that it was made on.</param>
/// <param name="CreatedAt">In UTC.</param>
/// <param name="Source">What it was made from, in words.</param>
/// <param name="Path">The path that was measured.</param>
/// <param name="Result">The channels' errors.</param>
internal sealed record CalibrationFile(
    int Version,
    int Id,
    string Array,
    string CreatedAt,
    string Source,
    SignalPath Path,
    CalibrationResult Result
);

internal sealed record CalibrationSummary(
    int Id,
    string CreatedAt,
    string Source,
    SignalPath Path,
    IReadOnlyList<double> FrequenciesHz,
    int Findings
)
{
    public static CalibrationSummary Of(CalibrationFile file) =>
        new(file.Id, file.CreatedAt, file.Source, file.Path, file.Result.FrequenciesHz, file.Result.Findings.Count);
}
