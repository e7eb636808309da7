using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Banks;

/// <summary>Spreads one entry of the configuration over its select lines.</summary>
internal static class BankPlanner
{
    private const int MaxSelect = 65535;

    public static Bank[] Plan(BankSettings settings, string place, PartCatalog catalog, int elementCount)
    {
        Require.That(settings.Parts.Count > 0, "parts", "the list is empty; name a phase shifter, an attenuator, or both.");
        var parts = settings.Parts.Select((name, index) => catalog.Find(name, $"parts[{index}]")).ToArray();
        var alone = parts.FirstOrDefault(part => part.ElementsPerSelect is not null);
        Require.That(alone is null || parts.Length == 1, "parts", $"{alone?.Name} cannot share a select line with another part; give each a bank of its own.");
        Require.That(settings.WordBits is null || parts[0] is ChainPart, "wordBits", $"{parts[0].Name} has a fixed word; remove this.");
        Require.That(settings.PhaseSign is null || parts.Any(part => part.PhaseStates is not null), "phaseSign",
            "this bank has no phase shifter; move it to the bank that has.");

        var elements = settings.Elements.Trim().Equals("all", StringComparison.OrdinalIgnoreCase)
            ? [.. Enumerable.Range(0, elementCount)]
            : NumberList.Parse(settings.Elements, elementCount - 1, "elements");
        var selects = NumberList.Parse(settings.Select, MaxSelect, "select");
        var perSelect = alone?.ElementsPerSelect ?? ChainLength(elements.Length, selects.Length);
        var needed = (elements.Length + perSelect - 1) / perSelect;
        Require.That(needed <= selects.Length, "select",
            $"a select line serves {perSelect} with {parts[0].Name}, so {elements.Length} elements need {needed} lines; "
            + $"use a range such as \"{selects[0]}-{selects[0] + needed - 1}\".");
        return [.. elements.Chunk(perSelect).Select((chunk, index) => parts[0].CreateBank(new BankLayout(settings, place, selects[index], parts, chunk)))];
    }

    // A guess at where an uneven chain is cut would put every later code on the wrong element.
    private static int ChainLength(int elements, int selects) => elements % selects == 0
        ? elements / selects
        : throw new InvalidInputException("select", $"{elements} elements do not make {selects} chains of equal length; give the shorter chain a bank of its own.");
}
