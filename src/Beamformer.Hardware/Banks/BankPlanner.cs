using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Banks;

/// <summary>Spreads one entry of the configuration over its select lines.</summary>
internal static class BankPlanner
{
    private const int MaxSelect = 65535;

    public static BankLayout[] Plan(BankSettings settings, string place, PartCatalog catalog, int elementCount)
    {
        Require.That(settings.Parts.Count > 0, "parts", "the list is empty; name a phase shifter, an attenuator, or both.");
        var parts = settings.Parts.Select((name, index) => catalog.Find(name, $"parts[{index}]").WiredAs(settings)).ToArray();
        var alone = parts.FirstOrDefault(part => part.ElementsPerSelect is not null);
        Require.That(
            alone is null || parts.Length == 1,
            "parts",
            $"{alone?.Name} cannot share a select line with another part; give each a bank of its own."
        );
        Require.That(
            settings.WordBits is null || parts[0] is ChainPart { HasSerialOutput: true },
            "wordBits",
            $"{parts[0].Name} has a fixed word; remove this."
        );
        Require.That(
            settings.PhaseSign is null || parts.Any(part => part.PhaseStates is not null),
            "phaseSign",
            "this bank has no phase shifter; move it to the bank that has."
        );
        foreach (var (key, value) in PartKeysOf(settings))
        {
            Require.That(
                value is null || parts.Any(part => part.BankKeys.Contains(key)),
                key,
                $"this does not apply to {string.Join(" or ", parts.Select(part => part.Name))}; remove it."
            );
        }

        var elements = settings.Elements.Trim().Equals("all", StringComparison.OrdinalIgnoreCase)
            ? [.. Enumerable.Range(0, elementCount)]
            : NumberList.Parse(settings.Elements, elementCount - 1, "elements");
        var selects = NumberList.Parse(settings.Select, MaxSelect, "select");
        var perSelect = alone?.ElementsPerSelect ?? ChainLength(elements.Length, selects.Length);
        var needed = (elements.Length + perSelect - 1) / perSelect;
        Require.That(
            needed <= selects.Length,
            "select",
            $"a select line serves {perSelect} with {parts[0].Name}, so {elements.Length} elements need {needed} lines; "
                + $"use a range such as \"{selects[0]}-{selects[0] + needed - 1}\"."
        );
        return [.. elements.Chunk(perSelect).Select((chunk, index) => new BankLayout(settings, place, selects[index], parts, chunk))];
    }

    /// <summary>Makes one link's banks, each of which must know what else is on the link.</summary>
    public static Bank[] Build(BankLayout[] layouts, LinkSettings link)
    {
        var byLatchPin = layouts.ToLookup(layout => layout.Settings.LatchPin);
        return
        [
            .. layouts.Select(layout =>
                InvalidInputException.Within(layout.Place, () =>
                    CreateBank(
                        layout with
                        {
                            TransferLimitBytes = link.TransferLimitBytes,
                            IsAloneOnLink = layouts.Length == 1,
                            SharesLatchPin = layout.Settings.LatchPin is { } pin && byLatchPin[pin].Count() > 1,
                        }
                    )
                )
            ),
        ];
    }

    private static Bank CreateBank(BankLayout layout) =>
        layout.Parts[0] switch
        {
            ChainPart => new ChainBank(layout),
            AddressedPart part => new AddressedBank(layout, part),
            Adar1000 => new Adar1000Bank(layout),
            var part => throw new NotSupportedException($"{part.Name} has no bank; add one to {nameof(BankPlanner)}."),
        };

    private static (string Key, object? Value)[] PartKeysOf(BankSettings settings) =>
        [
            ("bitOrder", settings.BitOrder),
            ("bitOutputs", settings.BitOutputs),
            ("latchPin", settings.LatchPin),
            ("txLoadPin", settings.TxLoadPin),
            ("rxLoadPin", settings.RxLoadPin),
            ("readback", settings.Readback),
            ("adar1000", settings.Adar1000),
        ];

    // A guess at where an uneven chain is cut would put every later code on the wrong element.
    private static int ChainLength(int elements, int selects) =>
        elements % selects == 0
            ? elements / selects
            : throw new InvalidInputException(
                "select",
                $"{elements} elements do not make {selects} chains of equal length; give the shorter chain a bank of its own."
            );
}
