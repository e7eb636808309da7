using System.Collections.Immutable;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Configuration;

/// <summary>Loads the configuration's <c>stateTables</c>. A path with an element's number in it gives each chip its own table.</summary>
internal sealed class StateTableFiles(ConfigurationFile file, ConfiguredFiles files)
{
    private readonly IReadOnlyDictionary<string, string> _paths = file.StateTables ?? ImmutableDictionary<string, string>.Empty;

    public static Dictionary<string, StateTable> Load(IEnumerable<KeyValuePair<string, string>> paths, ConfiguredFiles files) =>
        paths.ToDictionary(entry => entry.Key, entry => Read(entry.Value, PlaceOf(entry.Key), files).ToTable());

    public Wiring Wire(AntennaArray array)
    {
        var ownPaths = _paths.Where(entry => entry.Value.Contains(ConfiguredFiles.NumberMark, StringComparison.Ordinal)).ToArray();
        var tables = Load(_paths.Except(ownPaths), files);
        var shared = new Wiring(array, file, tables);
        if (ownPaths.Length == 0)
        {
            return shared;
        }

        var channels = shared.Channels.ToArray();
        foreach (var (key, template) in ownPaths)
        {
            tables[key] = PutOwnTables(key, template, shared, channels);
        }

        // Wired again with one chip's table for each part, so that the rules and warnings of a shared table hold for these too.
        return new Wiring(array, file, tables).WithChannels([.. channels]);
    }

    /// <summary>Gives one of the tables.</summary>
    private StateTable PutOwnTables(string key, string template, Wiring wiring, Channel[] channels)
    {
        var catalog = new PartCatalog(file.Parts);
        var (part, isPhase) = ReplacedStates.Find(key, catalog, PlaceOf(key));
        var banks = wiring.Links.SelectMany(link => link.Layouts).Where(layout => layout.Parts.Any(used => used.Name == part.Name));
        StateTable? table = null;
        foreach (var element in banks.SelectMany(layout => layout.Elements))
        {
            var path = ConfiguredFiles.Numbered(template, element);
            var one = Load([new(key, path)], files);
            table = ConfiguredFiles.Blaming(path, () => new ReplacedStates(one, catalog, file.Band)).For(part, isPhase)!;
            channels[element] = isPhase ? channels[element] with { Phase = table } : channels[element] with { Attenuation = table };
        }

        return table
            ?? throw new InvalidInputException(
                PlaceOf(key),
                $"no bank has the part {part.Name}; name the part that was measured, or remove this."
            );
    }

    private static string PlaceOf(string key) => $"stateTables.{key}";

    private static MeasuredStates Read(string path, string place, ConfiguredFiles files) =>
        files.Resolve(path, place) is var folder && Directory.Exists(folder)
            ? ConfiguredFiles.Blaming(place, () =>
                StateTableFile.ReadFolder(UserFiles.NamesIn(folder), folder, name =>
                    UserFiles.Read(Path.Join(folder, name), Touchstone.Read)
                )
            )
            : files.Read(path, place, StateTableFile.ReadTable);
}
