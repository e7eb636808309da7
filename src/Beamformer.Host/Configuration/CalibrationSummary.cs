using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Configuration;

internal sealed record CalibrationSummary(
    int Id,
    string CreatedAt,
    string Source,
    SignalPath Path,
    IReadOnlyList<double> FrequenciesHz,
    int Findings,
    Accuracy? Accuracy = null
)
{
    public static CalibrationSummary Of(CalibrationFile file) =>
        new(file.Id, file.CreatedAt, file.Source, file.Path, file.Result.FrequenciesHz, file.Result.Findings.Count, file.Result.Accuracy);
}
