using Beamformer.Dsp.Design;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

/// <summary>Assessments as a table, with a column for each array.</summary>
internal static class AssessmentText
{
    private const int ColumnGap = 3;

    public static string Spacing(ElementSpacing spacing) =>
        $"{1000 * spacing.LeastM:G4} to {1000 * spacing.GreatestM:G4} mm, or {spacing.LeastWavelengths:0.00} to {spacing.GreatestWavelengths:0.00} λ";

    public static void Write(Terminal terminal, IReadOnlyList<AssessmentReport> reports)
    {
        var columns = reports.Select(report => RowsOf(report).ToArray()).ToArray();
        var labelWidth = columns[0].Max(row => row.Label.Length) + ColumnGap;
        var width = columns[0].Max(row => row.Value.Length) + ColumnGap;
        foreach (var (index, row) in columns[0].Index())
        {
            var values = columns.Select(column => column[index].Value.PadRight(width));
            terminal.Out.WriteLine((row.Label.PadRight(labelWidth) + string.Concat(values)).TrimEnd());
        }
    }

    /// <summary>With the same settings, every array has the same rows.</summary>
    private static IEnumerable<(string Label, string Value)> RowsOf(AssessmentReport report)
    {
        var assessment = report.Assessment;
        var coverage = assessment.Coverage;
        var frequencies = coverage.FrequenciesHz is [var onlyHz] ? Frequency(onlyHz) : $"{coverage.FrequenciesHz.Count} frequencies";
        return
        [
            ("Array", report.Name),
            ("Elements in use", $"{assessment.Elements}, within {assessment.RadiusM:G4} m"),
            ("Spacing", assessment.Spacing is { } spacing ? Spacing(spacing) : "none"),
            ("Sky", coverage.MinElevationDeg > -90 ? $"above {coverage.MinElevationDeg}° of elevation" : "the whole sphere"),
            ("Directivity", $"{coverage.WorstDbi:0.00} to {coverage.BestByFrequencyDbi.Max():0.00} dBi"),
            ("  worst at", $"{Direction(coverage.WorstThetaDeg, coverage.WorstPhiDeg)}, {Frequency(coverage.WorstFrequencyHz)}"),
            ("  tried", $"every {coverage.StepDeg:0.#}°, at {frequencies}"),
            ("", ""),
            ("Beam", Describe(assessment.Command)),
            ("Unquantised", $"{assessment.Unquantised.DirectivityDbi:0.00} dBi{Sidelobes(assessment.Unquantised)}"),
            ("Its own parts", Cost(assessment.OwnParts)),
            .. assessment.PhaseBits.Select(cost => ($"{cost.Bits}-bit phase", Cost(cost))),
            .. assessment.AttenuatorBits.Select(cost => (cost.Bits == 0 ? "No attenuator" : $"{cost.Bits}-bit attenuator", Cost(cost))),
            ("", ""),
            ("Arrays drawn", $"{assessment.Trials}"),
            ("Sidelobe limit", assessment.SidelobeLimitDb is { } limitDb ? $"{limitDb} dB" : "none"),
            .. assessment.Yields.SelectMany(estimate => RowsOf(estimate, Math.Max(1, assessment.Command.Nulls?.Count ?? 0))),
        ];
    }

    private static IEnumerable<(string Label, string Value)> RowsOf(YieldEstimate estimate, int nulls)
    {
        var dead = estimate.DeadPercent > 0 ? $", {estimate.DeadPercent} % dead" : "";
        var sidelobesDb = estimate.SidelobePercentilesDb;
        yield return (
            $"Yield at {estimate.PhaseErrorDeg}°, {estimate.GainErrorDb} dB{dead}",
            $"{estimate.YieldPercent:0.0} ± {estimate.StandardErrorPercent:0.0} %"
        );
        yield return ("  directivity lost", $"{estimate.LossDb:0.00} dB; 9 in 10 under {estimate.LossP90Db:0.00}");
        yield return (
            "  highest sidelobe",
            sidelobesDb.Count == 0 ? "none" : $"{sidelobesDb[50]:0.0} dB; 9 in 10 under {sidelobesDb[90]:0.0}"
        );
        for (var index = 0; index < nulls; index++)
        {
            yield return (
                "  null",
                estimate.Nulls.ElementAtOrDefault(index) is { } one
                    ? $"{one.DepthDb:0.0} dB; 9 in 10 under {one.DepthP90Db:0.0} ({Direction(one.ThetaDeg, one.PhiDeg)})"
                    : "none"
            );
        }
    }

    private static string Describe(BeamCommand command)
    {
        var beams = command.Beams is [var only]
            ? JsonFormat.NameOf(only.Kind) + (only.Order is { } order ? $" of order {order}" : "")
            : $"{command.Beams.Count} beams";
        var aim = command.Beams is [{ ThetaDeg: { } thetaDeg } aimed] ? $", {Direction(thetaDeg, aimed.PhiDeg ?? 0)}" : "";
        return $"{beams}{aim}, {Frequency(command.FrequencyHz)}";
    }

    private static string Cost(BitCost cost) => $"loses {Math.Round(cost.LossDb, 2) + 0.0:0.00} dB{Sidelobes(cost)}";

    private static string Sidelobes(BitCost cost) => cost.SidelobeDb is { } sidelobeDb ? $", sidelobes {sidelobeDb:0.0} dB" : "";

    private static string Direction(double thetaDeg, double phiDeg) => $"θ {thetaDeg:0.#}°, φ {phiDeg:0.#}°";

    private static string Frequency(double frequencyHz) => FrequencyText.Format(frequencyHz, significantDigits: 4);
}
