using System.Numerics;

namespace Beamformer.Dsp.Calibration;

internal static class DelayUnwrapping
{
    private const double NearlyWholeTurnDeg = 300;

    /// <summary>Delays that fill all that the step can tell apart have probably wrapped.</summary>
    public static string[] Doubts(IReadOnlyList<double> frequenciesHz, IReadOnlyList<ElementCalibration> elements)
    {
        if (frequenciesHz.Count == 1)
        {
            return [];
        }

        var stepHz = ClosestStepHz(frequenciesHz);
        double[] turnsDeg =
        [
            .. elements.Select(element => (element.PhaseDeg[^1] - element.PhaseDeg[0]) * stepHz / (frequenciesHz[^1] - frequenciesHz[0])),
        ];
        return turnsDeg.Max() - turnsDeg.Min() < NearlyWholeTurnDeg
            ? []
            :
            [
                $"The channels' delays differ by about as much as a step of {Formats.FrequencyText.Format(stepHz)} can tell apart, so the calibration "
                    + "may be wrong between its frequencies. Measure again with a quarter of that step.",
            ];
    }

    /// <summary>A channel's phases, with whole turns added so that they lie nearest to the straight line of its likeliest delay.</summary>
    public static double[] PhasesDeg(IReadOnlyList<double> frequenciesHz, IReadOnlyList<Complex> gains)
    {
        if (gains.Count == 1)
        {
            return [double.RadiansToDegrees(gains[0].Phase)];
        }

        // Delays further apart than the inverse of the closest step look alike, so the shortest is taken.
        var spanHz = frequenciesHz[^1] - frequenciesHz[0];
        var reach = (int)Math.Min(4096, 8 * spanHz / ClosestStepHz(frequenciesHz));
        double LineRad(int step, int index) => -Math.Tau * step / 16 * (frequenciesHz[index] - frequenciesHz[0]) / spanHz;
        Complex Agreement(int step) =>
            gains.Select((gain, index) => Complex.FromPolarCoordinates(1, gain.Phase - LineRad(step, index))).Aggregate(Complex.Add);

        var best = Enumerable.Range(-reach, (2 * reach) + 1).MaxBy(step => Agreement(step).Magnitude - (1e-3 * Math.Abs(step) / reach));
        var offsetRad = Agreement(best).Phase;
        return
        [
            .. gains.Select(
                (gain, index) =>
                    offsetRad + LineRad(best, index) is var lineRad
                        ? double.RadiansToDegrees(lineRad + Math.IEEERemainder(gain.Phase - lineRad, Math.Tau))
                        : 0
            ),
        ];
    }

    private static double ClosestStepHz(IReadOnlyList<double> frequenciesHz) =>
        frequenciesHz.Zip(frequenciesHz.Skip(1), (low, high) => high - low).Min();
}
