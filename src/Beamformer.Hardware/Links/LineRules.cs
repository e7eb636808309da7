using Beamformer.Dsp;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Links;

/// <summary>Every select and pin must exist on its link, and no pin may have two jobs.</summary>
internal static class LineRules
{
    public static void Check(IReadOnlyList<LinkWiring> links)
    {
        var owners = new Dictionary<(object PinSet, int Pin), string>();
        foreach (var link in links)
        {
            var (maxSelect, minPin, maxPin) = link.Settings.Lines;
            foreach (var layout in link.Banks.Select(bank => bank.Layout))
            {
                Require.That(
                    layout.Select <= maxSelect,
                    $"{layout.Place}.select",
                    $"link \"{link.Name}\" has no select {layout.Select}; use 0 to {maxSelect}."
                );
            }

            var bankPins = link.Banks.SelectMany(bank => bank.Pins.Select(pin => (bank.Layout.Place, Pin: pin))).DistinctBy(use => use.Pin);
            var ownPins = link.Settings.OwnPins.Select(use => (Place: $"links.{link.Name}.{use.Key}", use.Pin));
            foreach (var (place, pin) in PortSelectPins(link).Concat(bankPins).Concat(ownPins).Concat(TriggerPins(link, links)))
            {
                Require.That(pin >= minPin && pin <= maxPin, place, $"link \"{link.Name}\" has no pin {pin}; use {minPin} to {maxPin}.");
                var key = (link.Settings.SharedPinSet ?? (object)link, pin);
                Require.That(
                    owners.TryAdd(key, place),
                    place,
                    $"pin {pin} is already used by {owners[key]}; give each job a pin of its own."
                );
            }
        }
    }

    public static IEnumerable<string> Warnings(IReadOnlyList<LinkWiring> links) =>
        links
            .Where(link => link.Settings is HostBusSettings { Mode: not 0 } or ControllerLinkSettings { Mode: not 0 })
            .Select(link =>
                $"Link \"{link.Name}\" is not in SPI mode 0, which every built-in part takes. Unless its board inverts the clock, remove \"mode\"."
            );

    private static IEnumerable<(string Place, int Pin)> TriggerPins(LinkWiring link, IReadOnlyList<LinkWiring> links)
    {
        if (link.Settings.TriggerPin is not { } pin)
        {
            return [];
        }

        var place = $"links.{link.Name}.triggerPin";
        var first = links.First(other => other.Settings.TriggerPin is not null);
        Require.That(
            link.Settings is SpiLinkSettings or SimulatedLinkSettings,
            place,
            $"a link of kind {link.Settings.Kind} cannot watch a pin; put it on an spi link."
        );
        Require.That(link.Banks.Count > 0, place, "a link with no banks is never opened; put it on one that has some.");
        Require.That(link == first, place, $"link \"{first.Name}\" has one already, and it steps the whole array; keep one.");
        return [(place, pin)];
    }

    /// <summary>An FT232H's selects come out of its ordinary pins.</summary>
    private static IEnumerable<(string Place, int Pin)> PortSelectPins(LinkWiring link) =>
        link.Settings switch
        {
            Ft232HLinkSettings { HasExtraSelects: true } port =>
            [
                ($"links.{link.Name}.carrierSelect", Ft232HLinkSettings.FirstSelectPin + port.CarrierSelect),
            ],
            Ft232HLinkSettings => link.Banks.Select(bank =>
                ($"{bank.Layout.Place}.select", Ft232HLinkSettings.FirstSelectPin + bank.Layout.Select)
            ),
            _ => [],
        };
}
