using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

/// <summary>Calibrations in words.</summary>
internal static class CalibrationText
{
    /// <summary>Each path's own.</summary>
    public static string Active(StatusResponse status)
    {
        var active = new[] { status.Calibration, status.TransmitCalibration, status.ReceiveCalibration }.OfType<CalibrationSummary>();
        var each = active
            .DistinctBy(summary => summary.Id)
            .Select(summary => $"{summary.Id}, of {summary.CreatedAt} ({JsonFormat.NameOf(summary.Path)})");
        return string.Join("; ", each.DefaultIfEmpty("none"));
    }

    public static string Of(Accuracy accuracy)
    {
        var chips = accuracy.ChipError is { } error ? $"each chip's states to {Share(error)}" : "the chips' states were not measured";
        var floor = accuracy.FloorError > 0 ? $"with a floor of {Units.FlooredDb(accuracy.FloorError):0} dB, " : "";
        return $"Accuracy, from {accuracy.Directions} directions: each element's field is known to {Share(accuracy.PatternError)}, "
            + $"{floor}and directions to {accuracy.PointingErrorDeg:0.00}°; {chips}.";
    }

    private static string Share(double error) => $"{100 * error:0.0#} %";
}
