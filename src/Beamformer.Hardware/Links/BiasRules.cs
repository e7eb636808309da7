namespace Beamformer.Hardware.Links;

/// <summary>Says where an ADAR1000's bias outputs can harm the amplifiers on them, whatever the host sends.</summary>
internal static class BiasRules
{
    public static IEnumerable<string> Warnings(LinkWiring link)
    {
        foreach (var layout in link.Layouts.DistinctBy(layout => layout.Place))
        {
            if (layout.Settings.Adar1000 is not { } board)
            {
                continue;
            }

            if (board.PaBias is not null && link.Settings.RfEnablePin is null)
            {
                yield return $"The ADAR1000s of {layout.Place} put 0 V on their amplifiers' gates from power-up until they are set up, "
                    + $"which is fully on and can destroy them. Give link \"{link.Name}\" an \"rfEnablePin\" that cuts the drain supply.";
            }

            if (board.PaBias is null && (board.SwitchDriver || board.LnaBias is not null))
            {
                var given = board.SwitchDriver ? "switchDriver" : "lnaBias";
                yield return $"The ADAR1000s of {layout.Place} have \"{given}\" but no \"paBias\". A power amplifier on their bias "
                    + "outputs gets 0 V, which is fully on, even in the safe state. If there is one, give \"paBias\".";
            }

            foreach (var (key, bias) in new[] { ("paBias", board.PaBias), ("lnaBias", board.LnaBias) })
            {
                if (bias?.OffV >= bias?.OnV)
                {
                    yield return $"In \"{key}\" of {layout.Place}, offV is not below onV, so safe leaves those amplifiers on.";
                }
            }
        }
    }
}
