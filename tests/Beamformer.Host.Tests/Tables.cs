using System.Text.Json.Nodes;

namespace Beamformer.Host.Tests;

internal static class Tables
{
    /// <summary>
    /// The body of a POST /calibrations that imports and applies a table for 2 GHz, in which element n is n·<paramref name="stepDeg"/> off.
    /// </summary>
    public static string Import(int elementCount, int stepDeg = 1)
    {
        var rows = Enumerable.Range(0, elementCount).Select(element => $"{element},2e9,0,{element * stepDeg % 180}");
        return new JsonObject
        {
            ["table"] = string.Join('\n', ["element,frequencyHz,gainDb,phaseDeg", .. rows]),
            ["apply"] = true,
        }.ToJsonString();
    }
}
