using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware;

/// <summary>What links and banks must satisfy together, and what is merely unwise.</summary>
internal static class WiringRules
{
    private const int MaxPin = 1023;

    public static void Check(IReadOnlyList<LinkWiring> links)
    {
        foreach (var link in links)
        {
            var place = $"links.{link.Name}";
            Require.That(
                link.Name.Length is >= 1 and <= 64 && !link.Name.Any(char.IsControl),
                "links",
                $"{Spelling.Quoted(link.Name)} cannot name a link; use 1 to 64 printable characters."
            );
            var first = links.First(other => other.Settings.Resource == link.Settings.Resource);
            Require.That(
                link.Settings.Resource is null || first == link,
                place,
                $"link \"{first.Name}\" already uses {link.Settings.Resource}; put all its banks on one link."
            );

            CheckPins(link);
            var owners = new Dictionary<int, string>();
            foreach (var bank in link.Banks)
            {
                var layout = bank.Layout;
                Require.That(
                    owners.TryAdd(layout.Select, layout.Place),
                    $"{layout.Place}.select",
                    $"select {layout.Select} of link \"{link.Name}\" is already used by {owners[layout.Select]}; give each bank its own."
                );

                // Splitting it would raise the select in between, and latch half a chain.
                Require.That(
                    bank.LongestTransferBytes <= link.Settings.TransferLimitBytes,
                    layout.Place,
                    $"the chain is {bank.LongestTransferBytes} bytes long, but link \"{link.Name}\" sends at most {link.Settings.TransferLimitBytes} at once; "
                        + "spread it over more selects, give it a \"latchPin\", or raise both spidev.bufsiz and \"maxTransferBytes\"."
                );
            }
        }
    }

    /// <summary>Each link needs a pin of its own, since it must be able to go safe when any other has failed.</summary>
    public static void RequireRfEnable(IReadOnlyList<LinkWiring> links)
    {
        foreach (var link in links.Where(link => link.Banks.Count > 0))
        {
            Require.That(
                link.Settings.RfEnablePin is not null,
                $"links.{link.Name}",
                "no element is wired to an attenuator, and this link has no \"rfEnablePin\", so nothing could make its elements safe; "
                    + "give it a pin that cuts their RF, or add attenuators to the banks."
            );
        }
    }

    private static double WidestGapDeg(StateTable states, double frequencyHz)
    {
        var phases = Enumerable.Range(0, states.Count).Select(state => states.Response(state, frequencyHz).Phase).Order().ToArray();
        return double.RadiansToDegrees(phases.Zip([.. phases[1..], phases[0] + Math.Tau], (from, to) => to - from).Max());
    }

    public static IEnumerable<string> Warnings(IReadOnlyList<LinkWiring> links, FrequencyBand? band)
    {
        foreach (var link in links)
        {
            if (link.Banks.Count == 0)
            {
                yield return $"Link \"{link.Name}\" has no banks.";
            }

            foreach (var part in link.Banks.SelectMany(bank => bank.Layout.Parts).Distinct())
            {
                if (band is not null && part.RatedBand is { } rated && !(rated.Contains(band.MinHz) && rated.Contains(band.MaxHz)))
                {
                    yield return $"{part.Name} is rated for {rated}, but the band is {band}. Outside its rating its steps are not the nominal ones.";
                }

                if (
                    band is not null
                    && part.PhaseStates?.Invoke(1) is { Count: > 2 } states
                    && WidestGapDeg(states, band.MinHz) is > 91 and var gapDeg
                )
                {
                    yield return $"At {FrequencyText.Format(band.MinHz)}, {part.Name} cannot reach {(int)gapDeg}° of the circle, which will spoil beams. Check its step.";
                }

                if (link.Settings.BusClockHz is { } clockHz && clockHz > part.MaxClockHz)
                {
                    yield return $"Link \"{link.Name}\" runs at {FrequencyText.Format(clockHz)}, but {part.Name} takes at most {FrequencyText.Format(part.MaxClockHz)}. Lower clockHz.";
                }
            }
        }
    }

    /// <summary>Banks may share a pin, but only for the same job.</summary>
    private static void CheckPins(LinkWiring link)
    {
        var uses = new Dictionary<int, (string Key, string Place)>();
        foreach (var (settings, place, _, _, _) in link.Banks.Select(bank => bank.Layout))
        {
            foreach (
                var (key, given) in new[]
                {
                    ("latchPin", settings.LatchPin),
                    ("txLoadPin", settings.TxLoadPin),
                    ("rxLoadPin", settings.RxLoadPin),
                }
            )
            {
                if (given is { } pin && !uses.TryAdd(Require.InRange(pin, 0, MaxPin, $"{place}.{key}"), (key, place)))
                {
                    Require.That(
                        uses[pin].Key == key,
                        $"{place}.{key}",
                        $"pin {pin} of link \"{link.Name}\" is already the {uses[pin].Key} of {uses[pin].Place}; use another pin."
                    );
                }
            }
        }
    }
}
