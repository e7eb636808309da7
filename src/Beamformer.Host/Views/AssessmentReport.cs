using Beamformer.Dsp.Design;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Views;

/// <summary>An assessment with its array's name, and the warnings of its configuration and calibration.</summary>
internal sealed record AssessmentReport(string Name, Assessment Assessment, IReadOnlyList<string> ArrayWarnings)
{
    public static AssessmentReport Of(
        ArraySetup setup,
        AssessmentSettings settings,
        Action<DesignProgress> progress,
        CancellationToken cancellation
    )
    {
        var assessment = ArrayAssessor.Assess(setup.Solver, settings, progress, cancellation);
        string[] warnings = [.. setup.Warnings.Except(setup.Wiring.Warnings), .. setup.CalibrationWarningsFor(assessment.Command)];
        return new AssessmentReport(setup.Name, assessment, warnings);
    }
}
