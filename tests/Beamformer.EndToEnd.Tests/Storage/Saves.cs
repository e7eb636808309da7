using System.Text.Json.Nodes;

namespace Beamformer.EndToEnd.Tests.Storage;

/// <summary>Presets and calibrations of the built-in array that carry a number, by which a test knows them again.</summary>
internal static class Saves
{
    public static string Preset(int mark) => ApiClient.Pencil(60, 30, 2e9 + mark);

    public static int MarkOfPreset(JsonNode command) => (int)((double)command["frequencyHz"]! - 2e9);

    public static string Calibration(int mark) =>
        new JsonObject
        {
            ["table"] = "element,gainDb,phaseDeg\n" + string.Concat(Enumerable.Range(0, 92).Select(element => $"{element},0,{element}\n")),
            ["frequencyHz"] = 2e9 + mark,
            ["apply"] = true,
        }.ToJsonString();

    public static int MarkOfCalibration(JsonNode summary) => (int)((double)summary["frequenciesHz"]![0]! - 2e9);

    public static string[] DraftsIn(string folder) => Directory.GetFiles(folder, ".draft-*", SearchOption.AllDirectories);
}
