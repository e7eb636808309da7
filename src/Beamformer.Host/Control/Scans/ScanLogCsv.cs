using System.Text;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Control.Scans;

/// <summary>A scan's log as CSV. The ring holds only times and blockages; the rest follows from each step's number.</summary>
internal static class ScanLogCsv
{
    /// <summary>The columns that every log starts with.</summary>
    public const string Header = "step,dueUtc,latchedUtc,latenessUs,thetaDeg,phiDeg,azimuthDeg,elevationDeg,frequencyHz";

    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'";

    // Small enough to stay off the large object heap, whose collections would pause the scan.
    private const int PieceChars = 16_000;

    /// <summary>The text, in pieces that each end with a line.</summary>
    public static IEnumerable<string> Pieces(ScanRun run, long from)
    {
        var (first, entries) = run.Log.Read(from);
        var mounting = run.Plan.Setup.Array.Mounting;
        var mayBeBlocked = run.Plan.WhenBlocked != WhenBlocked.Refuse;
        int[] furtherBeams = [.. (run.Plan.Steps as TrackSteps)?.MovedBeams.Where(beam => beam > 0) ?? []];
        var text = new StringBuilder(Header)
            .Append(mayBeBlocked ? ",blanked,droppedNull,blockedBy" : "")
            .AppendJoin("", furtherBeams.Select(beam => ColumnsOf(beam + 1)))
            .Append('\n');
        if (first > from)
        {
            text.Append(null, $"# Steps {from} to {first - 1} are lost: the log keeps the latest {StepLog.Capacity}.\n");
        }

        foreach (var (index, times) in entries.Index())
        {
            var step = run.Plan.StepAt(first + index);
            text.Append(
                    null,
                    $"{first + index},{run.UtcOf(times.DueAt).ToString(TimeFormat, null)},{run.UtcOf(times.LatchedAt).ToString(TimeFormat, null)},"
                )
                .Append(null, $"{PreciseClock.Microseconds(times.HandedOverAt - times.DueAt):0.0}");
            AppendAngles(text, step.PointingOf(0), mounting);
            text.Append(',').Append(NumberText.Format(step.FrequencyHz)).Append(mayBeBlocked ? CellsOf(times.Blockage) : "");
            foreach (var beam in furtherBeams)
            {
                AppendAngles(text, step.PointingOf(beam), mounting);
            }

            text.Append('\n');
            if (text.Length >= PieceChars)
            {
                yield return text.ToString();
                text.Clear();
            }
        }

        yield return text.ToString();
    }

    private static string ColumnsOf(int beam) => $",beam{beam}ThetaDeg,beam{beam}PhiDeg,beam{beam}AzimuthDeg,beam{beam}ElevationDeg";

    /// <summary>The cause loses what would need quoting, so that a row can still be split at its commas.</summary>
    private static string CellsOf(Blockage? blockage) =>
        blockage is null
            ? ",0,0,"
            : $",{(blockage.IsBlank ? "1,0" : "0,1")},{blockage.Cause.Replace("\"", "").Replace(',', ';').ReplaceLineEndings(" ")}";

    private static void AppendAngles(StringBuilder text, Pointing pointing, Mounting mounting)
    {
        var (theta, phi, azimuth, elevation) = Angles(pointing, mounting);
        text.Append(null, $",{Rounded(theta)},{Rounded(phi)},{Rounded(azimuth)},{Rounded(elevation)}");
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
