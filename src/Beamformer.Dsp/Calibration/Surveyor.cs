using System.Numerics;
using Beamformer.Dsp.Calibration.Chips;
using Beamformer.Dsp.Calibration.Learning;

namespace Beamformer.Dsp.Calibration;

/// <summary>Turns a survey's readings into the channels' gains, the chips' states and each element's own pattern.</summary>
public static class Surveyor
{
    // Fewer could not even tell how good their own fit is.
    private const int LeastChipReadings = 100;
    private const int LeastChipReadingsPerPlacing = 5;

    private const string NoChips =
        "The budget left too few readings for the chips' states, so those were not learnt, and a dead element cannot be told from one "
        + "with a stuck 180° bit.";

    /// <summary>Solves the placings that are complete, of which there must be four.</summary>
    /// <exception cref="InvalidInputException">The readings are too few, or do not see the array.</exception>
    public static CalibrationResult Solve(SurveyPlan plan, IReadOnlyList<Complex> readings) =>
        SolveCancellably(plan, readings, CancellationToken.None);

    internal static CalibrationResult SolveCancellably(SurveyPlan plan, IReadOnlyList<Complex> readings, CancellationToken cancellation)
    {
        var placings = Math.Min(readings.Count, plan.Count) / plan.PlacingReadings;
        Require.That(
            placings >= SurveyPlan.MinPlacings,
            "readings",
            $"only {placings} directions are complete, and a survey needs {SurveyPlan.MinPlacings}; resume it."
        );
        var settings = plan.Settings;
        var blocks = settings
            .FrequenciesHz.Select(
                (_, frequency) =>
                    Enumerable
                        .Range(0, placings)
                        .Cancellable(cancellation)
                        .Select(placing => new SurveyBlock(plan, placing, frequency, readings))
                        .ToArray()
            )
            .ToArray();
        var plain = blocks.Select(at => (at[0].FrequencyHz, new JointFit(LooksOf(at, cancellation), cancellation))).ToArray();
        var fits = Conclusion.Fit(plan.Array, plain, cancellation);

        var hasChips = settings.ChipReadings >= LeastChipReadingsPerPlacing && settings.ChipReadings * placings >= LeastChipReadings;
        var solved = blocks
            .Zip(fits, (at, fit) =>
                hasChips ? WithChips(plan, at, fit, cancellation) : (Solved: WithoutChips(at, fit), Chips: (ChipFit?)null)
            )
            .ToArray();
        var used = settings
            .Placings.Take(placings)
            .Select(placing => (new ProbePosition(placing.ThetaDeg, placing.PhiDeg), placing.Polarization));
        var result = Conclusion.Of(plan.Array, [.. solved.Select(at => at.Solved)], plan.IsDriven, [.. used], isSurvey: true, cancellation);
        return hasChips ? result with { Chips = Packed([.. solved.Select(at => at.Chips!)]) } : result;
    }

    private static Look[] LooksOf(SurveyBlock[] blocks, CancellationToken cancellation)
    {
        var noiseVariance = blocks.Average(block => block.NoiseVariance);
        return [.. blocks.Cancellable(cancellation).Select(block => block.ToLook(noiseVariance))];
    }

    private static Solved WithoutChips(SurveyBlock[] blocks, ChannelFit fit) =>
        new(blocks[0].FrequencyHz, fit, [.. fit.Silent.Select(channel => new Fault(FindingKind.Dead, channel))], [NoChips]);

    private static (Solved Solved, ChipFit? Chips) WithChips(
        SurveyPlan plan,
        SurveyBlock[] blocks,
        ChannelFit fit,
        CancellationToken cancellation
    )
    {
        var frequencyHz = blocks[0].FrequencyHz;
        var readings = new ChipReadings(plan, blocks, cancellation);
        var faults = new GrossFaults(readings, fit, cancellation).Find(plan.IsDriven);

        // A prediction from the shares carries their noise too, as far as the random codes drive them.
        var drivePower = Enumerable
            .Range(0, plan.Array.Count)
            .Sum(channel => MeanLossPower(readings, channel, plan.Settings.AttenuationCode));
        var noiseVariance = blocks.Average(block => block.NoiseVariance) * (1 + (drivePower / plan.Patterns.Order));
        var chips = new ChipFit(readings, ChipTerms.Of(plan, frequencyHz), noiseVariance, cancellation);
        var silent = fit.Silent;
        faults.AddRange(chips.StuckBits().Where(fault => !silent.Contains(fault.Element)));
        var corrected = fit with
        {
            Gains = [.. fit.Gains.Zip(chips.References(), Complex.Divide)],
            Accuracy = fit.Accuracy is { } accuracy ? accuracy with { ChipError = chips.Error } : null,
        };
        return (new Solved(frequencyHz, corrected, faults, []), chips);
    }

    private static double MeanLossPower(ChipReadings readings, int channel, int referenceCode)
    {
        var states = readings.Configured.Attenuation[channel];
        return Enumerable.Range(0, readings.Count).Average(reading => states[readings.CodesOf(reading, channel).AttenuationCode].Power())
            / states[referenceCode].Power();
    }

    private static LearntChips[] Packed(ChipFit[] frequencies) =>
        [
            .. frequencies[0]
                .Kinds.Select(
                    (kind, index) =>
                    {
                        var tables = frequencies.Select(at => at.Kinds[index].Gather(at.ValuesOf(index))).ToArray();
                        var bits = tables.SelectMany(table => table.Bits.SelectMany(chip => chip));
                        return new LearntChips(
                            kind.IsPhase,
                            kind.Channels,
                            PackedValues.Pack(tables.SelectMany(table => table.Shared)),
                            PackedValues.Pack(bits)
                        );
                    }
                ),
        ];
}
