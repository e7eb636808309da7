using Beamformer.Dsp.Formats;
using static System.FormattableString;

namespace Beamformer.Dsp.Calibration;

/// <summary>Faults in words, with their cures.</summary>
internal static class Findings
{
    public static IEnumerable<Finding> Of(Fault[] faults, bool isSurvey) =>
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
                        $"{who}: wrong phaseSign. No beam will point where it is sent until the bank's \"phaseSign\" is changed; "
                            + (isSurvey ? "then solve the survey again." : "the calibration stays valid.")
                    ),
                };
            });

    /// <summary>One for each ring of cables. <paramref name="channelOf"/> is by antenna.</summary>
    public static IEnumerable<Finding> OfSwaps(int[] channelOf)
    {
        HashSet<int> seen = [];
        foreach (var first in Enumerable.Range(0, channelOf.Length).Where(antenna => channelOf[antenna] != antenna))
        {
            List<int> ring = [];
            for (var antenna = first; seen.Add(antenna); antenna = channelOf[antenna])
            {
                ring.Add(antenna);
            }

            if (ring.Count > 0)
            {
                var cables = string.Join(", ", ring.Select(antenna => $"channel {channelOf[antenna]} feeds antenna {antenna}"));
                yield return new Finding(
                    FindingKind.Swapped,
                    [.. ring.Order()],
                    $"Elements {string.Join(", ", ring.Order())}: swapped cables; {cables}. Beams allow for it. If you change the cables, calibrate again."
                );
            }
        }
    }

    public static Finding PoorlySurveyed(int[] elements) =>
        new(
            FindingKind.PoorlySeen,
            elements,
            $"Elements {NumberList.Format(elements)}: poorly seen above the noise. Survey from directions that they face, or narrow the IF bandwidth."
        );

    public static Finding PoorlySeen(int[] elements, ProbePosition next) =>
        new(
            FindingKind.PoorlySeen,
            elements,
            Invariant(
                $"Elements {NumberList.Format(elements)}: poorly seen. Measure next with the probe at θ {next.ThetaDeg}°, φ {next.PhiDeg}°."
            )
        );
}
