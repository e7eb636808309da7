using Beamformer.Dsp;
using Beamformer.Host.Control;

namespace Beamformer.Host.Views;

internal sealed record ElementsView(int[] PhaseCodes, int[] AttenuationCodes, double[] PhasesDeg, double[] GainsDb);

/// <summary>All that the console draws of one latched frame.</summary>
internal sealed record FrameView(long Sequence, ElementsView Elements, PatternView? Pattern = null, string? Problem = null)
{
    public string Type { get; } = "frame";

    public static FrameView Of(ArraySnapshot snapshot, CancellationToken cancellation)
    {
        var (sequence, codes) = (snapshot.Hardware.Sequence, snapshot.Hardware.Codes);
        var drives = snapshot.LatchedDrives(snapshot.LatchedCommand?.FrequencyHz ?? snapshot.Setup.File.Band.MinHz);
        var frame = new FrameView(
            sequence,
            new ElementsView(
                [.. codes.Select(pair => pair.PhaseCode)],
                [.. codes.Select(pair => pair.AttenuationCode)],
                [.. drives.Select(drive => Math.Round(double.RadiansToDegrees(drive.Phase), 2) + 0.0)],
                [.. drives.Select(drive => Math.Round(Math.Max(Units.AmplitudeToDb(drive.Magnitude), -300), 2) + 0.0)]
            )
        );
        try
        {
            return snapshot.SolveBeam(cancellation) is { } beam ? frame with { Pattern = PatternView.Of(sequence, beam) } : frame;
        }
        catch (InvalidInputException error)
        {
            return frame with { Problem = $"No pattern can be drawn: {error.Problem}" };
        }
    }
}
