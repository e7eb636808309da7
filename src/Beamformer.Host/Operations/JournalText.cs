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

    public static string OfChange(ArraySetup before, ArraySetup after) =>
        string.Join(
            "; ",
            new[]
            {
                after.Array.Disabled.Except(before.Array.Disabled) is { Count: > 0 } off
                    ? $"disabled element {NumberList.Format(off)}"
                    : null,
                before.Array.Disabled.Except(after.Array.Disabled) is { Count: > 0 } on ? $"enabled element {NumberList.Format(on)}" : null,
                after.Calibration?.Id != before.Calibration?.Id
                    ? $"activated calibration {(object?)after.Calibration?.Id ?? "none"}"
                    : null,
            }
                .OfType<string>()
                .DefaultIfEmpty("left the array as it was")
        );

    private static string Of(Beam beam) =>
        JsonFormat.NameOf(beam.Kind)
        + (
            (beam.AzimuthDeg ?? beam.ElevationDeg) is null
                ? $" to θ {beam.ThetaDeg ?? 0:0.###}°, φ {beam.PhiDeg ?? 0:0.###}°"
                : $" to azimuth {beam.AzimuthDeg ?? 0:0.###}°, elevation {beam.ElevationDeg ?? 0:0.###}°"
        );
}
