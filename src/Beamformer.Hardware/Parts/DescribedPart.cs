using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// A chained part made from its description. In time order, one of:
/// <code>
/// 0 … 0 | code
/// code | 0 … 0
/// </code>
/// Inversion and bit order apply to the code alone.
/// </summary>
internal static class DescribedPart
{
    public static Part Create(string name, PartSettings settings)
    {
        var bits = Require.InRange(settings.Bits, 1, 15, "bits");
        var wordBits = Require.InRange(settings.WordBits ?? bits, bits, 32, "wordBits");
        var (count, step) = (1 << bits, StepOf(settings));
        Require.That(
            settings.PhaseSign is null || settings.Function != PartFunction.Attenuation,
            "phaseSign",
            "an attenuator has none; remove it."
        );
        return new ChainPart
        {
            Name = name,
            LossStates = settings.Function == PartFunction.Attenuation ? StateTable.LossSteps(count, step) : null,
            PhaseStates = settings.Function switch
            {
                PartFunction.Phase => sign => StateTable.PhaseSteps(count, sign * step),
                PartFunction.Delay => sign => StateTable.DelaySteps(count, -sign * step * 1e-12),
                _ => null,
            },
            PhaseSign = settings.PhaseSign ?? PhaseSign.Lag,
            RatedBand = settings.Band?.Validated("band"),
            MaxClockHz = settings.MaxClockHz is { } clockHz ? Require.Positive(clockHz, "maxClockHz") : double.PositiveInfinity,
            WordBits = wordBits,
            Word = state =>
            {
                var code = (uint)(settings.Inverted ? count - 1 - state : state);
                code = settings.BitOrder == BitOrder.LsbFirst ? Part.Reversed(code, bits) : code;
                return settings.Padding == PaddingSide.After ? code << (wordBits - bits) : code;
            },
            Description = settings,
        };
    }

    private static double StepOf(PartSettings settings)
    {
        var (key, given, most) = settings.Function switch
        {
            PartFunction.Phase => ("stepDeg", settings.StepDeg ?? (360.0 / (1 << settings.Bits)), 180.0),
            PartFunction.Attenuation => ("stepDb", settings.StepDb, 200.0 / ((1 << settings.Bits) - 1)),
            _ => ("stepPs", settings.StepPs, 1e6),
        };
        var function = JsonFormat.NameOf(settings.Function);
        foreach (var (other, value) in new[] { ("stepDeg", settings.StepDeg), ("stepDb", settings.StepDb), ("stepPs", settings.StepPs) })
        {
            Require.That(
                value is null || other == key,
                other,
                $"a part that sets {function} takes \"{key}\"; use that, or change \"function\"."
            );
        }

        var step = given ?? throw new InvalidInputException(key, $"a part that sets {function} needs its step; add it.");
        return Require.InRange(Require.Positive(step, key), 0, most, key);
    }
}
