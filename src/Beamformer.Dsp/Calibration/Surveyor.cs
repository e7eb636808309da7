using System.Numerics;

namespace Beamformer.Dsp.Calibration;

/// <summary>Turns a survey's readings into the channels' gains, the chips' states and each element's own pattern.</summary>
public static class Surveyor
{
    /// <summary>Solves the placings that are complete, of which there must be four.</summary>
    /// <exception cref="InvalidInputException">The readings are too few, or do not see the array.</exception>
    public static CalibrationResult Solve(SurveyPlan plan, IReadOnlyList<Complex> readings) =>
        SolveCancellably(plan, readings, CancellationToken.None);

    internal static CalibrationResult SolveCancellably(SurveyPlan plan, IReadOnlyList<Complex> readings, CancellationToken cancellation) =>
        throw new NotImplementedException();
}
