using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Parts;

/// <summary>The parts that a bank may name.</summary>
internal sealed class PartCatalog
{
    private readonly Dictionary<string, Part> _parts = BuiltIn.ToDictionary(part => part.Name, StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<Part> BuiltIn { get; } =
    [
        GenericParts.Phase6, GenericParts.Phase8, GenericParts.Attenuator7,
        Pe44820.Part, Pe437xx.Pe43705, Hmc624A.Part,
    ];

    public Part Find(string name, string place) => _parts.GetValueOrDefault(name)
        ?? throw new InvalidInputException(place, $"{Spelling.Quoted(name)} is not a known part; {Spelling.Suggest(name, _parts.Keys)}");
}
