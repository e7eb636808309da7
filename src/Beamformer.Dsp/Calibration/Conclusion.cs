using System.Numerics;
using Beamformer.Dsp.Calibration.Learning;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Beamformer.Dsp.Calibration;

/// <summary>What was found at one frequency.</summary>
internal sealed record Solved(double FrequencyHz, ChannelFit Fit, IReadOnlyList<Fault> Faults, IReadOnlyCollection<string> Warnings)
{
    public double TypicalGain { get; } = Fit.TypicalGain;

    public Complex[] Gains { get; } = ComplexVectors.Scaled(1 / Fit.TypicalGain, Fit.Gains);
}

/// <summary>Joins the frequencies into one calibration, and says what is wrong with it.</summary>
internal static class Conclusion
{
    // 5 % is 2° and 0.3 dB.
    private const double PoorlySeenSigma = 0.05;
    private const double ClearSigma = 0.2;
    private const double WeakDb = 5;
    private const double UselessSigma = 0.5;
    private const double HopelessMisfit = 0.6;

    private const string MisfitCure =
        "Check the probe's angles and distance, a positioner's signs, the order of the elements, and for strong reflections. "
        + "If the elements are polarised or not at all like the configured ones, import their pattern.";

    /// <summary>Fits each frequency. The cables are the same at all of them, so those that disagree are fitted again.</summary>
    public static ChannelFit[] Fit(
        AntennaArray array,
        IReadOnlyList<(double FrequencyHz, JointFit Plain)> frequencies,
        CancellationToken cancellation
    )
    {
        var fits = frequencies.Select(at => ChannelFit.Of(array, at.FrequencyHz, at.Plain, null, cancellation)).ToArray();
        var cables = Array.ConvertAll(fits, fit => fit.ChannelOf);
        var agreed = cables.MaxBy(one =>
            (cables.Count(other => other.SequenceEqual(one)), one.Where((channel, antenna) => channel != antenna).Count())
        )!;
        return
        [
            .. frequencies.Select(
                (at, index) =>
                    cables[index].SequenceEqual(agreed) ? fits[index] : ChannelFit.Of(array, at.FrequencyHz, at.Plain, agreed, cancellation)
            ),
        ];
    }

    /// <param name="array">The antennas as configured.</param>
    /// <param name="frequencies">Rising.</param>
    /// <param name="isDriven">Whether an element took part anywhere.</param>
    /// <param name="used">Where the probe has been.</param>
    /// <param name="isSurvey">A survey cannot be given one more position.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static CalibrationResult Of(
        AntennaArray array,
        Solved[] frequencies,
        Func<int, bool> isDriven,
        (ProbePosition Probe, Polarization Polarization)[] used,
        bool isSurvey,
        CancellationToken cancellation
    )
    {
        var faults = frequencies
            .SelectMany(at => at.Faults.Distinct())
            .CountBy(fault => fault)
            .Where(entry => 2 * entry.Value >= frequencies.Length)
            .Select(entry => entry.Key)
            .ToArray();
        var unusable = faults
            .Where(fault =>
                fault.Kind == FindingKind.Dead
                || (fault.Kind == FindingKind.StuckBit && frequencies[0].Gains[fault.Element].Magnitude < ChannelFit.DeadGain)
            )
            .Select(fault => fault.Element)
            .ToHashSet();
        var driven = Enumerable.Range(0, array.Count).Where(isDriven).Except(unusable).ToArray();
        int[] undriven = [.. Enumerable.Range(0, array.Count).Where(element => !isDriven(element))];
        double Worst(int element, Func<ChannelFit, double[]> sigmas) =>
            frequencies.Max(at => sigmas(at.Fit)[element] / at.TypicalGain / Math.Max(at.Gains[element].Magnitude, 0.1));
        double SigmaOf(int element) => Worst(element, fit => fit.Sigmas);
        double NoiseSigmaOf(int element) => Worst(element, fit => fit.NoiseSigmas);

        var misfit = frequencies.Max(at => at.Fit.Misfit);
        var measured = driven.Where(element => SigmaOf(element) < UselessSigma).ToArray();
        RequireUsable([.. driven.Select(NoiseSigmaOf)], fits: misfit < HopelessMisfit && measured.Length > driven.Length / 10);

        // More positions help an element that noise hides, or that few have seen. They cannot cure the model.
        var unlikeTheRest = Math.Max(PoorlySeenSigma, 3 * driven.Select(SigmaOf).Median());
        var doubtful = driven.Where(element => SigmaOf(element) > unlikeTheRest).ToArray();
        int[] poorlySeen = [.. driven.Where(element => NoiseSigmaOf(element) > PoorlySeenSigma).Union(isSurvey ? [] : doubtful).Order()];
        double[] frequenciesHz = [.. frequencies.Select(at => at.FrequencyHz)];
        ProbePosition[] places = [.. used.Select(placing => placing.Probe).Distinct()];
        Finding[] gaps =
            poorlySeen.Length == 0 ? []
            : isSurvey ? [Findings.PoorlySurveyed(poorlySeen)]
            :
            [
                .. ProbePosition
                    .SuggestCancellably(array, frequenciesHz[0], places, 1, cancellation)
                    .Select(next => Findings.PoorlySeen(poorlySeen, next)),
            ];
        var elements = Elements(
            frequencies,
            measured,
            element => unusable.Contains(element) ? 0 : Math.Min(SigmaOf(element), 1),
            cancellation
        );
        return new CalibrationResult(
            frequenciesHz,
            elements,
            [.. Findings.Of(faults, isSurvey), .. Findings.OfSwaps(frequencies[0].Fit.ChannelOf), .. gaps],
            [
                .. Misfits(misfit, [.. doubtful.Except(poorlySeen)]),
                .. Weaknesses(elements, [.. measured.Except(faults.Select(fault => fault.Element))]),
                .. frequencies.SelectMany(at => at.Warnings).Distinct(),
                .. DelayUnwrapping.Doubts(frequenciesHz, elements),
            ]
        )
        {
            Accuracy = WorstOf(
                [.. frequencies.Select(at => at.Fit.Accuracy)],
                !array.IsPolarised ? null : [.. used.Select(placing => placing.Polarization).Distinct()]
            ),
            Learnt = LearntOf(array, frequencies),
            Coverage = isSurvey ? Coverage.Of(places.Select(place => place.Direction), frequencies.Max(at => at.Fit.Variety)) : null,
            Undriven = undriven.Length == 0 ? null : undriven,
        };
    }

    private static void RequireUsable(double[] noiseSigmas, bool fits)
    {
        // Power readings of pure noise give a few elements that seem clear, so a misfit is blamed on the model only if most are.
        var clear = noiseSigmas.Count(sigma => sigma < ClearSigma);
        Require.That(
            clear > noiseSigmas.Length / (fits ? 10 : 2),
            "readings",
            "hardly any element stands out from the noise; check the cables, the probe's place and the trigger, or narrow the IF bandwidth."
        );
        Require.That(fits, "readings", $"they are well above the noise, but the model of the array does not fit them. {MisfitCure}");
    }

    private static IEnumerable<string> Misfits(double misfit, int[] oddElements)
    {
        if (misfit >= ChannelFit.DoubtfulMisfit)
        {
            yield return Invariant(
                $"The model of the array does not fit well: it misses {100 * misfit:0} % of the field, which is not noise. {MisfitCure}"
            );
        }

        if (oddElements.Length > 0)
        {
            yield return $"Elements {NumberList.Format(oddElements)} fit the model far worse than the rest, and more readings will not help. "
                + "Check their antennas and connectors, or disable them.";
        }
    }

    /// <summary>A stuck attenuator bit looks like a lossy cable to readings at one attenuation.</summary>
    private static IEnumerable<string> Weaknesses(ElementCalibration[] elements, int[] sound)
    {
        var gainsDb = sound.ToDictionary(element => element, element => elements[element].GainDb.Max());
        var usualDb = gainsDb.Values.Median();
        var limitDb = Math.Max(WeakDb, 8 * gainsDb.Values.Select(gainDb => Math.Abs(gainDb - usualDb)).Median());
        int[] weak = [.. sound.Where(element => usualDb - gainsDb[element] > limitDb + (3 * elements[element].UncertaintyDb))];
        if (weak.Length > 0)
        {
            yield return Invariant($"Elements {NumberList.Format(weak)} are over {limitDb:0} dB weaker than the rest. ")
                + "Check their cables; the bits method or a survey tells whether an attenuator's bit is stuck.";
        }
    }

    private static Accuracy? WorstOf(Accuracy?[] frequencies, Polarization[]? polarizations)
    {
        var all = frequencies.OfType<Accuracy>().ToArray();
        return all.Length < frequencies.Length
            ? null
            : new Accuracy(
                all.Min(one => one.Directions),
                Math.Round(all.Max(one => one.PatternError), 5),
                Math.Round(all.Max(one => one.FloorError), 5),
                Math.Round(all.Max(one => one.PointingErrorDeg), 3),
                all.Max(one => one.ChipError) is { } chipError ? Math.Round(chipError, 5) : null
            )
            {
                Polarizations = polarizations,
            };
    }

    private static LearntArray? LearntOf(AntennaArray array, Solved[] frequencies)
    {
        if (frequencies.Select(at => at.Fit.Antennas).FirstOrDefault(antennas => antennas is not null) is not { } antennas)
        {
            return null;
        }

        var asConfigured = new LearntElements(
            new Complex[LearntElements.ShapeTerms],
            ComplexVectors.Zeros(array.Count, LearntElements.RippleTerms(array)),
            [.. antennas.Select(row => row.Select((_, slot) => new Complex(slot == 0 ? 1 : 0, 0)).ToArray())]
        );
        return LearntArray.Of(antennas, frequencies.Select(at => at.Fit.Elements ?? asConfigured));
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
}
