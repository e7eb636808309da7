using System.Text;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Control.Scans;

/// <summary>A scan's log as CSV. The ring holds only times; the rest follows from each step's number.</summary>
internal static class ScanLogCsv
{
    public const string Header = "step,dueUtc,latchedUtc,latenessUs,thetaDeg,phiDeg,azimuthDeg,elevationDeg,frequencyHz";

    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'";

    // Small enough to stay off the large object heap, whose collections would pause the scan.
    private const int PieceChars = 16_000;

    /// <summary>The text, in pieces that each end with a line.</summary>
    public static IEnumerable<string> Pieces(ScanRun run, long from)
    {
        var (first, entries) = run.Log.Read(from);
        var text = new StringBuilder(Header).Append('\n');
        if (first > from)
        {
            text.Append(null, $"# Steps {from} to {first - 1} are lost: the log keeps the latest {StepLog.Capacity}.\n");
        }

        foreach (var (index, times) in entries.Index())
        {
            var step = run.Plan.StepAt(first + index);
            var (theta, phi, azimuth, elevation) = Angles(
                step.Pointing ?? Pointing.Of(step.Command.Beams[0]),
                run.Plan.Setup.Array.Mounting
            );
            text.Append(
                    null,
                    $"{first + index},{run.UtcOf(times.DueAt).ToString(TimeFormat, null)},{run.UtcOf(times.LatchedAt).ToString(TimeFormat, null)},"
                )
                .Append(null, $"{PreciseClock.Microseconds(times.HandedOverAt - times.DueAt):0.0},")
                .Append(
                    null,
                    $"{Rounded(theta)},{Rounded(phi)},{Rounded(azimuth)},{Rounded(elevation)},{NumberText.Format(step.FrequencyHz)}\n"
                );
            if (text.Length >= PieceChars)
            {
                yield return text.ToString();
                text.Clear();
            }
        }

        yield return text.ToString();
    }

    private static double Rounded(double angleDeg) => Math.Round(angleDeg, 6) + 0.0;

    private static (double ThetaDeg, double PhiDeg, double AzimuthDeg, double ElevationDeg) Angles(Pointing pointing, Mounting mounting)
    {
        if (pointing.IsCompass)
        {
            var direction = mounting.ToDirection(pointing.TurnDeg, pointing.TiltDeg);
            return (direction.ThetaDeg, direction.PhiDeg, pointing.TurnDeg, pointing.TiltDeg);
        }

        var (azimuthDeg, elevationDeg) = mounting.ToAzimuthElevation(pointing.OnOwnSphere);
        return (pointing.TiltDeg, pointing.TurnDeg, azimuthDeg, elevationDeg);
    }
}
