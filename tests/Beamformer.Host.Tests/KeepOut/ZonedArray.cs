using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests.KeepOut;

/// <summary>A sphere of 42 elements that is turned on its mount, so that the two frames differ.</summary>
internal static class ZonedArray
{
    public const string Ground = """{ "name": "ground", "belowElevationDeg": -10, "maxDb": -20 }""";
    public const string Office = """{ "name": "office", "azimuthDeg": 120, "elevationDeg": 10, "widthDeg": 30, "maxEirpDbm": 10 }""";
    public const string Beam = """{ "frequencyHz": 2e9, "beams": [{ "kind": "maxGain", "azimuthDeg": 300, "elevationDeg": 50 }] }""";

    public static string Text(string zones, string rf = "\"elementPowerDbm\": 10") =>
        $$"""
            { "version": 1, "band": { "minHz": 1.9e9, "maxHz": 2e9 }, "rf": { {{rf}} },
              "array": { "radiusM": 0.1, "subdivisions": 2, "mounting": { "headingDeg": 90 } },
              "keepOut": [{{zones}}] }
            """;

    public static ArraySetup Setup(string zones = $"{Ground}, {Office}") => ArraySetup.Parse(Text(zones), "f.json");
}
