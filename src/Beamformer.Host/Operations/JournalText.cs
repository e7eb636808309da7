using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Operations;

/// <summary>Says in a line what a command did.</summary>
internal static class JournalText
{
    public static string Of(BeamCommand command) =>
        $"{JsonFormat.NameOf(command.Path)} at {FrequencyText.Format(command.FrequencyHz)}: "
        + string.Join(" + ", command.Beams.Take(4).Select(Of))
        + (command.Beams.Count > 4 ? " + …" : "")
        + (command.Nulls?.Count > 0 ? $", nulls: {command.Nulls.Count}" : "");

    public static string Of(PatternNull wanted) =>
        DirectionOf(wanted)
        + (wanted.WidthDeg > 0 ? $", {wanted.WidthDeg:0.###}° wide" : "")
        + (wanted.BandwidthHz > 0 ? $", over {FrequencyText.Format(wanted.BandwidthHz.Value)}" : "");

    public static string OfChange(ArraySetup before, ArraySetup after) =>
        string.Join(
            "; ",
            new[]
            {
                after.Array.Disabled.Except(before.Array.Disabled) is { Count: > 0 } off
                    ? $"disabled element {NumberList.Format(off)}"
                    : null,
                before.Array.Disabled.Except(after.Array.Disabled) is { Count: > 0 } on ? $"enabled element {NumberList.Format(on)}" : null,
                OfCalibrations(before, after),
            }
                .Concat(OfStandingNulls(before.StandingNulls, after.StandingNulls))
                .OfType<string>()
                .DefaultIfEmpty("left the array as it was")
        );

    private static string? OfCalibrations(ArraySetup before, ArraySetup after)
    {
        SignalPath[] changed =
        [
            .. Enum.GetValues<SignalPath>().Where(path => after.CalibrationOn(path)?.Id != before.CalibrationOn(path)?.Id),
        ];
        return changed switch
        {
            [] => null,
            _ when after.Calibration is null => "activated calibration none",
            [var path] when after.CalibrationOn(path) is null => $"activated calibration none for {JsonFormat.NameOf(path)}",
            _ => $"activated calibration {string.Join(" and ", changed.Select(path => after.CalibrationOn(path)?.Id))}",
        };
    }

    private static IEnumerable<string> OfStandingNulls(IReadOnlyList<PatternNull> before, IReadOnlyList<PatternNull> after)
    {
        var kept = after.Except(before);
        var removed = before.ExceptBy(after.Select(standing => standing.Standing), standing => standing.Standing);
        return
        [
            .. kept.Select(standing => $"kept standing null {Spelling.Quoted(standing.Standing!)} at {Of(standing)}"),
            .. removed.Select(standing => $"removed standing null {Spelling.Quoted(standing.Standing!)}"),
        ];
    }

    private static string Of(Beam beam) => $"{JsonFormat.NameOf(beam.Kind)} to {DirectionOf(beam)}";

    private static string DirectionOf(IAimed aimed) =>
        (aimed.AzimuthDeg ?? aimed.ElevationDeg) is null
            ? $"θ {aimed.ThetaDeg ?? 0:0.###}°, φ {aimed.PhiDeg ?? 0:0.###}°"
            : $"azimuth {aimed.AzimuthDeg ?? 0:0.###}°, elevation {aimed.ElevationDeg ?? 0:0.###}°";
}
