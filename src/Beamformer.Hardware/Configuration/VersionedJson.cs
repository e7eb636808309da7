using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Configuration;

internal static class VersionedJson
{
    /// <summary>Checks the version first, or a newer file would be blamed for its newer keys.</summary>
    public static T Read<T>(this JsonInput input, int currentVersion, int? oldestVersion = null)
    {
        var oldest = oldestVersion ?? currentVersion;
        var known = oldest == currentVersion ? $"version {oldest}" : $"versions {oldest} to {currentVersion}";
        if (
            input.Parse() is { ValueKind: JsonValueKind.Object } root
            && root.TryGetProperty("version", out var version)
            && version.ValueKind == JsonValueKind.Number
            && (version.GetDouble() < oldest || version.GetDouble() > currentVersion)
        )
        {
            throw input.Located(
                new InvalidInputException(
                    "version",
                    $"this program reads {known}, not {version}; correct the number, or upgrade Beamformer."
                )
            );
        }

        return input.Read<T>();
    }

    public static T ReadFile<T>(string path, int currentVersion, int? oldestVersion = null) =>
        new JsonInput(UserFiles.ReadText(path), Path.GetFileName(path)).Read<T>(currentVersion, oldestVersion);
}
