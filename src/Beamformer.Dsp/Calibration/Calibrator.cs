using System.Numerics;
using Beamformer.Dsp.Formats;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Beamformer.Dsp.Calibration;

/// <summary>Turns readings from several probe positions into every channel's gain and phase.</summary>
public static class Calibrator
{
    // 5 % is 2° and 0.3 dB.
    private const double PoorlySeenSigma = 0.05;
    private const double ClearSigma = 0.2;
    private const double DoubtfulModelError = 0.1;

    /// <summary>Solves all the positions together, each with an unknown complex gain of its own.</summary>
    /// <param name="runs">
    /// Each position's plan, and all its readings in order. For power alone, a reading is the square root of the power.
    /// </param>
    /// <exception cref="InvalidInputException">The runs do not belong together, or do not see the array.</exception>
    public static CalibrationResult Solve(IReadOnlyList<(CalibrationPlan Plan, IReadOnlyList<Complex> Readings)> runs) =>
        SolveCancellably(runs, CancellationToken.None);

    internal static CalibrationResult SolveCancellably(
        IReadOnlyList<(CalibrationPlan Plan, IReadOnlyList<Complex> Readings)> runs,
        CancellationToken cancellation
    )
    {
        Require.That(runs.Count > 0, "readings", "there are none; measure at some probe positions first.");
        Require.That(
            runs.All(run => run.Readings.Count == run.Plan.Count && run.Plan.Array.Count == runs[0].Plan.Array.Count),
            "readings",
            "a run is unfinished, or is of another array; finish it, or leave it out."
        );
        Require.That(
            runs.All(run => run.Plan.Settings.Path == runs[0].Plan.Settings.Path),
            "readings",
            "they mix transmit and receive; solve each path by itself."
        );

        var frequencies = runs.SelectMany(run =>
                run.Plan.Settings.FrequenciesHz.Cancellable(cancellation)
                    .Select((_, index) => new Sighting(run.Plan, index, run.Readings, cancellation))
            )
            .GroupBy(sighting => sighting.FrequencyHz)
            .OrderBy(group => group.Key)
            .Select(group => AtOneFrequency([.. group], cancellation))
            .ToArray();
        var faults = frequencies
            .SelectMany(at => at.Search.Faults.Distinct())
            .CountBy(fault => fault)
            .Where(entry => 2 * entry.Value >= frequencies.Length)
            .Select(entry => entry.Key)
            .ToArray();
        var unusable = faults
            .Where(fault =>
                fault.Kind == FindingKind.Dead
                || (fault.Kind == FindingKind.StuckBit && frequencies[0].Gains[fault.Element].Magnitude < 0.33)
            )
            .Select(fault => fault.Element)
            .ToHashSet();
        var driven = Enumerable
            .Range(0, runs[0].Plan.Array.Count)
            .Where(element => runs.Any(run => run.Plan.IsDriven(element)))
            .Except(unusable)
            .ToArray();
        double SigmaOf(int element) => frequencies.Max(at => at.Sigmas[element] / Math.Max(at.Gains[element].Magnitude, 0.1));

        var measured = driven.Where(element => SigmaOf(element) < 0.5).ToArray();
        Require.That(
            driven.Count(element => SigmaOf(element) < ClearSigma) > driven.Length / 10,
            "readings",
            "hardly any element stands out from the noise; check the cables, the probe's place, a positioner's signs and the trigger, or narrow the IF bandwidth."
        );
        double[] frequenciesHz = [.. frequencies.Select(at => at.FrequencyHz)];
        var elements = Elements(
            frequencies,
            measured,
            element => unusable.Contains(element) ? 0 : Math.Min(SigmaOf(element), 1),
            cancellation
        );
        return new CalibrationResult(
            frequenciesHz,
            elements,
            [.. Findings(faults), .. PoorlySeen([.. driven.Where(element => SigmaOf(element) > PoorlySeenSigma)], runs, cancellation)],
            [.. frequencies.SelectMany(at => at.Search.Warnings).Distinct(), .. DelayUnwrapping.Doubts(frequenciesHz, elements)]
        );
    }

    private static Solved AtOneFrequency(Sighting[] sightings, CancellationToken cancellation)
    {
        // Power alone cannot tell gains from their mirror image, but only one of the two fits the geometry from several positions.
        var fit = new JointFit(sightings, conjugated: false, cancellation);
        var mirrored = sightings.Any(sighting => sighting.Plan.Settings.Method == CalibrationMethod.PowerOnly)
            ? new JointFit(sightings, conjugated: true, cancellation)
            : fit;
        var isMirrored = mirrored.Misfit < fit.Misfit / 4;
        fit = isMirrored ? mirrored : fit;

        var elements = Enumerable.Range(0, fit.Gains.Length).ToArray();
        var typicalGain = elements
            .OrderBy(fit.SigmaOf)
            .Take((elements.Length + 1) / 2)
            .Select(element => fit.Gains[element].Magnitude)
            .Median();
        var search = new FaultSearch(sightings, fit, typicalGain, cancellation).Run();
        search.Faults.AddRange(isMirrored ? elements.Select(element => new Fault(FindingKind.WrongSign, element)) : []);
        if (fit.Misfit > 4 && elements.Select(fit.SigmaOf).Median() > DoubtfulModelError / 2 * typicalGain)
        {
            search.Warnings.Add(
                "The probe positions disagree by much more than the noise. Check their angles and distances, the element model, and for reflections."
            );
        }

        return new Solved(
            sightings[0].FrequencyHz,
            [.. fit.Gains.Select(gain => gain / typicalGain)],
            [.. elements.Select(element => fit.SigmaOf(element) / typicalGain)],
            search
        );
    }

    /// <summary>
    /// Each frequency has an arbitrary common phase, so phases are taken against one element, unwrapped, and then centred.
    /// </summary>
    private static ElementCalibration[] Elements(
        Solved[] frequencies,
        int[] measured,
        Func<int, double> sigmaOf,
        CancellationToken cancellation
    )
    {
        var (reference, hertz) = (measured.MinBy(sigmaOf), Array.ConvertAll(frequencies, at => at.FrequencyHz));
        var phasesDeg = measured
            .Cancellable(cancellation)
            .ToDictionary(
                element => element,
                element => DelayUnwrapping.PhasesDeg(hertz, [.. frequencies.Select(at => at.Gains[element] / at.Gains[reference])])
            );
        var meanDb = Array.ConvertAll(frequencies, at => measured.Average(element => Units.AmplitudeToDb(at.Gains[element].Magnitude)));
        var meanDeg = hertz.Select((_, index) => phasesDeg.Values.Average(phases => phases[index])).ToArray();
        return
        [
            .. Enumerable
                .Range(0, frequencies[0].Gains.Length)
                .Cancellable(cancellation)
                .Select(element => new ElementCalibration(
                    element,
                    [
                        .. frequencies.Select(
                            (at, index) =>
                                phasesDeg.ContainsKey(element)
                                    ? Math.Round(Math.Clamp(Units.AmplitudeToDb(at.Gains[element].Magnitude) - meanDb[index], -40, 40), 4)
                                    : 0
                        ),
                    ],
                    [
                        .. meanDeg.Select(
                            (mean, index) => phasesDeg.TryGetValue(element, out var phases) ? Math.Round(phases[index] - mean, 3) : 0
                        ),
                    ],
                    Math.Round(20 / Math.Log(10) * sigmaOf(element) / Math.Sqrt(2), 4),
                    Math.Round(double.RadiansToDegrees(sigmaOf(element) / Math.Sqrt(2)), 3)
                )),
        ];
    }

    private static IEnumerable<Finding> Findings(Fault[] faults) =>
        faults
            .GroupBy(fault => fault with { Element = 0 }, fault => fault.Element)
            .Select(group =>
            {
                int[] elements = [.. group.Order()];
                var (who, part) = (
                    $"Element{(elements.Length == 1 ? "" : "s")} {NumberList.Format(elements)}",
                    group.Key.IsPhase ? "phase" : "attenuation"
                );
                return group.Key.Kind switch
                {
                    FindingKind.Dead => new Finding(
                        FindingKind.Dead,
                        elements,
                        $"{who}: dead. Check the cable and the chips, or disable what is dead."
                    ),
                    FindingKind.StuckBit => new Finding(
                        FindingKind.StuckBit,
                        elements,
                        $"{who}: bit {group.Key.Bit} of the {part} code is stuck. Check the chip, or disable the element.",
                        part,
                        group.Key.Bit
                    ),
                    _ => new Finding(
                        FindingKind.WrongSign,
                        elements,
                        $"{who}: wrong phaseSign. No beam will point where it is sent until the bank's \"phaseSign\" is changed; the calibration stays valid."
                    ),
                };
            });

    private static Finding[] PoorlySeen(
        int[] elements,
        IReadOnlyList<(CalibrationPlan Plan, IReadOnlyList<Complex> Readings)> runs,
        CancellationToken cancellation
    )
    {
        var (plan, used) = (runs[0].Plan, runs.Select(run => run.Plan.Settings.Probe with { DistanceM = null }).Distinct().ToArray());
        return
            elements.Length > 0
            && ProbePosition.SuggestCancellably(plan.Array, plan.Settings.FrequenciesHz[0], used, 1, cancellation) is [var next]
            ?
            [
                new Finding(
                    FindingKind.PoorlySeen,
                    elements,
                    Invariant(
                        $"Elements {NumberList.Format(elements)}: poorly seen. Measure next with the probe at θ {next.ThetaDeg}°, φ {next.PhiDeg}°."
                    )
                ),
            ]
            : [];
    }

    private sealed record Solved(double FrequencyHz, Complex[] Gains, double[] Sigmas, FaultSearch Search);
}
