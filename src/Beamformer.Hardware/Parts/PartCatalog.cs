using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>The parts that a bank may name. Hyphens and letter case in a name do not count.</summary>
internal sealed class PartCatalog
{
    private readonly Dictionary<string, Part> _parts = BuiltIn.ToDictionary(part => KeyOf(part.Name));

    public PartCatalog(IReadOnlyDictionary<string, PartSettings>? described = null)
    {
        foreach (var (name, settings) in described ?? new Dictionary<string, PartSettings>())
        {
            var key = KeyOf(name);
            Require.That(
                key.Length > 0 && name.Length <= 64 && !name.Any(char.IsControl),
                "parts",
                $"{Spelling.Quoted(name)} cannot name a part; use 1 to 64 printable characters."
            );
            var part = InvalidInputException.Within($"parts.{name}", () => DescribedPart.Create(name, settings));
            Require.That(
                _parts.TryAdd(key, part),
                $"parts.{name}",
                $"there is already a part named \"{_parts[key].Name}\"; choose another name."
            );
        }
    }

    public static IReadOnlyList<Part> BuiltIn { get; } =
    [
        GenericParts.Phase6,
        GenericParts.Phase8,
        GenericParts.Attenuator7,
        Adar1000.Part,
        Pe44820.Part,
        Maps01016x.Maps010164,
        Maps01016x.Maps010165,
        Hmc64xA.Hmc649A,
        Hmc64xA.Hmc642A,
        Pe437xx.Pe43705,
        Pe437xx.Pe43711,
        Pe437xx.Pe43712,
        Hmc624A.Part,
        Hmc1119.Part,
        Adrf57x0.Adrf5720,
        Adrf57x0.Adrf5730,
    ];

    public Part Find(string name, string place) =>
        _parts.GetValueOrDefault(KeyOf(name))
        ?? throw new InvalidInputException(
            place,
            $"{Spelling.Quoted(name)} is not a known part; {Spelling.Suggest(name, _parts.Values.Select(part => part.Name))}"
        );

    private static string KeyOf(string name) => name.Replace("-", "").ToUpperInvariant();
}
