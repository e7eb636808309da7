using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Configuration;

/// <summary>Loads the configuration's <c>stateTables</c>.</summary>
internal static class StateTableFiles
{
    public static Dictionary<string, StateTable>? Load(IReadOnlyDictionary<string, string>? paths, ConfiguredFiles files) =>
        paths?.ToDictionary(entry => entry.Key, entry => Load(entry.Value, $"stateTables.{entry.Key}", files).ToTable());

    private static MeasuredStates Load(string path, string place, ConfiguredFiles files) =>
        files.Resolve(path, place) is var folder && Directory.Exists(folder)
            ? ConfiguredFiles.Blaming(place, () =>
                StateTableFile.ReadFolder(UserFiles.NamesIn(folder), folder, name =>
                    UserFiles.Read(Path.Join(folder, name), Touchstone.Read)
                )
            )
            : files.Read(path, place, StateTableFile.ReadTable);
}
