using System.Collections.Immutable;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware;

/// <summary>Checked hardware settings: which chip serves which element, and where it hangs. Making one touches no device.</summary>
public sealed class Wiring
{
    private const int MaxLinks = 256;

    private static readonly Dictionary<string, LinkSettings> DefaultLinks = new() { ["sim"] = new SimulatedLinkSettings() };
    private static readonly BankSettings[] DefaultBanks =
    [
        new()
        {
            Link = "sim",
            Parts = [GenericParts.Phase8.Name, GenericParts.Attenuator7.Name],
            Elements = "all",
        },
    ];

    /// <summary>Checks the settings against an array.</summary>
    /// <param name="array">The antennas.</param>
    /// <param name="settings">By default, one simulated chain of generic parts.</param>
    /// <param name="stateTables">
    /// Tables to use in place of parts' nominal ones, by the part's name. A part that sets both phase and gain takes
    /// "name:phase" and "name:attenuation".
    /// </param>
    /// <exception cref="InvalidInputException">The settings do not describe working hardware for this array.</exception>
    public Wiring(AntennaArray array, HardwareSettings? settings = null, IReadOnlyDictionary<string, StateTable>? stateTables = null)
    {
        Array = array;
        settings ??= new HardwareSettings();
        var (links, bankSettings) = settings is { Links: null, Banks: null }
            ? (DefaultLinks, DefaultBanks)
            : (settings.Links, settings.Banks);
        Require.That(
            links?.Count is >= 1 and <= MaxLinks,
            "links",
            $"give 1 to {MaxLinks} links, or remove both \"links\" and \"banks\" for a simulated array."
        );
        Require.That(bankSettings?.Count > 0, "banks", "there are none; give banks that wire every element to the links.");

        var catalog = new PartCatalog(settings.Parts);
        var replaced = new ReplacedStates(stateTables, catalog, array.Band);
        var channels = new ChannelAssignment(array.Count, replaced);
        var layouts = new List<BankLayout>();
        foreach (var (index, entry) in bankSettings!.Index())
        {
            var place = $"banks[{index}]";
            Require.That(
                links!.ContainsKey(entry.Link),
                $"{place}.link",
                $"no link is named {Spelling.Quoted(entry.Link)}; {Spelling.Suggest(entry.Link, links.Keys)}"
            );
            var planned = InvalidInputException.Within(place, () => BankPlanner.Plan(entry, place, catalog, array.Count));
            channels.Add(planned);
            layouts.AddRange(planned);
        }

        Channels = channels.Complete();
        replaced.RequireAllUsed();
        SafeCodes = [.. Channels.Select(channel => channel.SafeCodes)];
        Links =
        [
            .. links!.Select(link => Wire(link.Key, InvalidInputException.Within($"links.{link.Key}", link.Value.Validated), layouts)),
        ];
        HasAttenuators = channels.HasAttenuators;
        WiringRules.Check(Links);
        if (!HasAttenuators)
        {
            WiringRules.RequireRfEnable(Links);
        }

        LineRules.Check(Links);
        StagesFrames = Links.Count(link => link.Banks.Count > 0) > 1;
        Warnings =
        [
            .. Links.SelectMany(BiasRules.Warnings),
            .. Links.SelectMany(LatchRules.Warnings),
            .. WiringRules.Warnings(Links, array.Band).Distinct(),
            .. LineRules.Warnings(Links),
            .. replaced.Warnings,
        ];
        Simulation = InvalidInputException.Within("simulation", () => Validated(settings.Simulation ?? new SimulationSettings(), Channels));
    }

    /// <summary>The states of the chips behind each element, for a <see cref="Dsp.Synthesis.BeamSolver"/>.</summary>
    public ImmutableArray<Channel> Channels { get; private set; }

    /// <summary>Things that will work in simulation and may not on the bench.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal AntennaArray Array { get; }

    /// <summary>Without them, RF enable is all that makes the array safe.</summary>
    internal bool HasAttenuators { get; }

    internal ImmutableArray<ChannelCodes> SafeCodes { get; }

    internal ImmutableArray<LinkWiring> Links { get; }

    /// <summary>With several links, each frame is staged on all of them before any commits it.</summary>
    internal bool StagesFrames { get; }

    internal SimulationSettings Simulation { get; }

    /// <summary>The same wiring with other tables, which must have as many states.</summary>
    internal Wiring WithChannels(ImmutableArray<Channel> channels)
    {
        var copy = (Wiring)MemberwiseClone();
        copy.Channels = channels;
        return copy;
    }

    private static LinkWiring Wire(string name, LinkSettings link, List<BankLayout> layouts) =>
        new(name, link, BankPlanner.Build([.. layouts.Where(layout => layout.Settings.Link == name)], link));

    private static SimulationSettings Validated(SimulationSettings simulation, ImmutableArray<Channel> channels)
    {
        Require.InRange(simulation.GainErrorDb, 0, 40, "gainErrorDb");
        Require.InRange(simulation.PhaseErrorDeg, 0, 36000, "phaseErrorDeg");
        foreach (var element in simulation.DeadElements)
        {
            Require.InRange(element, 0, channels.Length - 1, "deadElements");
        }

        Require.InRange(simulation.NoiseDb, -300, 60, "noiseDb");
        Require.InRange(simulation.DelayErrorNs, 0, 1000, "delayErrorNs");
        _ = simulation.WrongSigns(channels.Length);
        _ = simulation.Feeders(channels.Length);
        foreach (var (index, stuck) in simulation.StuckBits.Index())
        {
            InvalidInputException.Within($"stuckBits[{index}]", () => stuck.Validated(channels));
        }

        return simulation;
    }
}
