using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Links;

/// <summary>Says where one select's traffic reaches another's chips in a way that the order of sending cannot undo.</summary>
internal static class LatchRules
{
    private const string Gate = "gate each select's clock and set \"clockGated\": true";
    private const string Cure = $"Give each select a \"latchPin\" of its own, or {Gate}.";

    public static IEnumerable<string> Warnings(LinkWiring link)
    {
        var exposed = link.Layouts.Where(layout => layout.IsExposed).ToArray();
        var open = exposed.Where(layout => layout.Parts[0].Latch == LatchKind.Open).ToArray();
        var doubtful = exposed.Except(open).ToArray();
        if (open.Length > 0)
        {
            var harm =
                open.Length == 1
                    ? "It is sent last, so it ends right, but its attenuators can open for a moment at every update, even at safe."
                    : "No order of sending is right: beams will be wrong, and \"safe\" can leave attenuators fully open.";
            yield return $"The latch of {PartsOf(open)} is open while its select is high, so {TrafficReaches(link, open)}. {harm} {Cure}";
        }

        if (doubtful.Length > 0 && exposed.Length > 1)
        {
            yield return $"The latch of {PartsOf(doubtful)} may be open while its select is high, which is unconfirmed. "
                + $"If so, {TrafficReaches(link, doubtful)}, and nearly every phase will be wrong. {Cure}";
        }

        var ungated = link.Layouts.Where(layout => layout.SharesLatchPin && !layout.HasOwnClock);
        foreach (var sharers in ungated.GroupBy(layout => layout.Settings.LatchPin))
        {
            yield return $"Latch pin {sharers.Key} of link \"{link.Name}\" serves several selects. On a common clock they all latch the "
                + $"same bits, and \"safe\" can leave attenuators open. For {SelectsOf([.. sharers])}, use separate pins, or {Gate}.";
        }
    }

    private static string TrafficReaches(LinkWiring link, BankLayout[] layouts) =>
        $"the other traffic of link \"{link.Name}\" reaches the chips on {SelectsOf(layouts)}";

    private static string PartsOf(BankLayout[] layouts) => string.Join(" and ", layouts.Select(layout => layout.Parts[0].Name).Distinct());

    private static string SelectsOf(BankLayout[] layouts) =>
        $"{(layouts.Length == 1 ? "select" : "selects")} {NumberList.Format([.. layouts.Select(layout => layout.Select)])}";
}
